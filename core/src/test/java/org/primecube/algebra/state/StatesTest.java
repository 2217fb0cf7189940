package org.primecube.algebra.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.algebra.type.Type;

class StatesTest {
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

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void aHistogramGivesTheMiddleOfItsValuesRounded(int digits) {
        Random random = new Random(digits);
        MathContext rounding = new MathContext(digits);
        for (int trial = 0; trial < 200; trial++) {
            boolean doubles = trial % 2 == 0;
            Type type = doubles ? Type.DOUBLE : Type.exact(30, 2);
            AggregateState merged = new Histogram(new BigDecimal("0.5"), rounding, type);
            List<BigDecimal> values = new ArrayList<>();
            while (values.size() < 2 * trial + 1) {
                BigInteger unscaled = new BigInteger(random.nextInt(doubles ? 45 : 70), random);
                BigDecimal value = new BigDecimal(random.nextInt(3) == 0 ? unscaled.negate() : unscaled, 2);
                AggregateState one = new Histogram(new BigDecimal("0.5"), rounding, type);
                one.add(doubles ? (Object) value.doubleValue() : value);
                merged.merge(one.state());
                values.add(value.round(rounding));
            }
            Collections.sort(values);
            assertThat(new BigDecimal(String.valueOf(merged.finish()))).isEqualByComparingTo(values.get(trial));
        }
    }

    @Test
    void aSketchIsCloseAndDoesNotDependOnTheSplit() {
        AggregateState whole = new DistinctSketch();
        List<AggregateState> halves = List.of(new DistinctSketch(), new DistinctSketch());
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
