package org.primecube.algebra.type;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class QuotientCodecTest {
    @Test
    void bytesCompareAsTheQuotientsDo() {
        Random random = new Random(1);
        List<BigFraction> quotients = Stream.generate(() -> new BigFraction(
                        new BigInteger(1 + random.nextInt(random.nextBoolean() ? 4 : 90), random)
                                .multiply(BigInteger.valueOf(random.nextInt(3) - 1)),
                        new BigInteger(random.nextInt(random.nextBoolean() ? 4 : 90), random).add(BigInteger.ONE)))
                .limit(400)
                .toList();
        List<byte[]> encoded = quotients.stream().map(QuotientCodec::encode).toList();
        assertThat(encoded.stream().map(QuotientCodec::decode)).isEqualTo(quotients);
        for (int left = 0; left < quotients.size(); left++) {
            for (int right = 0; right < quotients.size(); right++) {
                assertThat(Integer.signum(Arrays.compareUnsigned(encoded.get(left), encoded.get(right))))
                        .isEqualTo(quotients.get(left).compareTo(quotients.get(right)));
            }
        }
    }
}
