package org.primecube.spark.kernel.quantile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.spark.kernel.vector.Vector;

class BinningTest {
    private static long draw(Random random, int shape) {
        return switch (shape) {
            case 0 -> random.nextLong();
            case 1 -> random.nextInt(100);
            case 2 -> random.nextBoolean() ? 7 : random.nextLong() >> random.nextInt(64);
            case 3 -> random.nextInt(3) == 0 ? Long.MIN_VALUE : Long.MAX_VALUE - random.nextInt(5000);
            default -> Vector.NULL + random.nextInt(20_000) - 10_000;
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void binsAreSmallOrExactAndHoldEachValueOnce(int shape) {
        Random random = new Random(shape);
        long[] values =
                LongStream.generate(() -> draw(random, shape)).limit(40_000).toArray();
        long[] sorted = Arrays.stream(values).sorted().toArray();
        Bins bins = new Bins();
        long[] run = Binning.summarise(values, 0, values.length, 1, bins);
        Selection selection = new Selection();
        int rank = 0;
        for (int bin = 0; bin < bins.size(); rank += (int) bins.count(bin++)) {
            assertThat(bins.low(bin)).isEqualTo(sorted[rank]);
            assertThat(bins.high(bin)).isEqualTo(sorted[rank + (int) bins.count(bin) - 1]);
            if (bins.low(bin) == bins.high(bin)) {
                selection.add(bins.low(bin), bins.count(bin));
            } else {
                assertThat(bins.count(bin)).isLessThanOrEqualTo(256);
            }
        }
        Arrays.stream(run).forEach(value -> selection.add(value, 1));
        assertThat(selection.total()).isEqualTo(sorted.length);
        for (int wanted : new int[] {0, 1, 13_333, 20_000, 39_999}) {
            assertThat(selection.at(wanted)).isEqualTo(sorted[wanted]);
        }
    }
}
