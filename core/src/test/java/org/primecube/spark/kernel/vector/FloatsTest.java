package org.primecube.spark.kernel.vector;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FloatsTest {
    @Test
    void aFloatOfUpToSixDigitsIsThoseDigits() {
        Random random = new Random(1);
        for (int trial = 0; trial < 100_000; trial++) {
            BigDecimal shown = BigDecimal.valueOf(random.nextInt(-999_999, 1_000_000), random.nextInt(-30, 35));
            assertThat(Floats.widen(Float.parseFloat(shown.toString())))
                    .isEqualTo(Double.parseDouble(shown.toString()));
        }
    }

    @Test
    void everyFloatComesBack() {
        Random random = new Random(2);
        for (int trial = 0; trial < 100_000; trial++) {
            float value = Float.intBitsToFloat(random.nextInt());
            assertThat(Float.compare((float) Floats.widen(value), value)).isZero();
        }
        assertThat(Floats.widen(16_777_215f)).isEqualTo(16_777_215.0);
        assertThat(Floats.widen(1234.567f)).isEqualTo(1234.567);
    }
}
