package org.primecube.spark.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummariesTest {
    @ParameterizedTest
    @ValueSource(longs = {10, 5_000, 3_000_000, 1L << 33, Long.MAX_VALUE})
    void distinctValuesMergeExactly(long range) {
        Random random = new Random(range);
        Set<Long> expected = new HashSet<>();
        DistinctValues merged = new DistinctValues();
        for (int size : List.of(0, 3, 40, 20_000, 5)) {
            DistinctValues part = new DistinctValues();
            Set<Long> own = new HashSet<>();
            random.longs(size, -range / 8, range).forEach(number -> {
                own.add(number);
                part.addNumber(number);
            });
            expected.addAll(own);
            merged.merge(part.state());
            assertThat(part.count()).isEqualTo(own.size());
            assertThat(merged.count()).isEqualTo(expected.size());
        }
    }

    @Test
    void aSketchIsCloseAndDoesNotDependOnTheSplit() {
        Summary whole = new DistinctSketch();
        List<Summary> halves = List.of(new DistinctSketch(), new DistinctSketch());
        for (int value = 0; value < 200_000; value++) {
            whole.add("user" + value);
            halves.get(value % 2).add("user" + value);
        }
        halves.get(0).merge(halves.get(1).state());
        assertThat((BigDecimal) whole.finish())
                .isEqualTo(halves.get(0).finish())
                .isBetween(new BigDecimal(194_000), new BigDecimal(206_000));
    }
}
