package org.primecube.algebra.type;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Quotients as bytes that compare as the quotients do, so that Spark's own sort, min, max and distinct are exact on them.
 *
 * <p>The bytes spell the continued fraction: 7/3 = 2 + 1/3 is [2, 3, ∞]. A greater term makes the number greater at an even place and smaller
 * at an odd one, so the odd terms are inverted. A term is its signed length and then its digits.
 */
final class QuotientCodec {
    private static final int ZERO = 0x8000;
    private static final int INFINITY = 0xFFFF;

    private QuotientCodec() {}

    static byte[] encode(BigFraction quotient) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BigInteger numerator = quotient.getNumerator();
        BigInteger denominator = quotient.getDenominator();
        int inversion = 0;
        for (; denominator.signum() != 0; inversion = ~inversion) {
            BigInteger remainder = numerator.mod(denominator);
            BigInteger term = numerator.subtract(remainder).divide(denominator);
            byte[] digits = term.toByteArray();
            writeLength(bytes, (term.signum() < 0 ? ZERO - digits.length : ZERO + digits.length) ^ inversion);
            for (byte digit : digits) {
                bytes.write(digit ^ inversion);
            }
            numerator = denominator;
            denominator = remainder;
        }
        writeLength(bytes, INFINITY ^ inversion);
        return bytes.toByteArray();
    }

    private static void writeLength(ByteArrayOutputStream bytes, int length) {
        bytes.write(length >> 8);
        bytes.write(length);
    }

    static BigFraction decode(byte[] encoded) {
        ByteBuffer bytes = ByteBuffer.wrap(encoded);
        BigInteger[] numerators = {BigInteger.ZERO, BigInteger.ONE};
        BigInteger[] denominators = {BigInteger.ONE, BigInteger.ZERO};
        for (int inversion = 0; ; inversion = ~inversion) {
            int length = (bytes.getChar() ^ inversion) & INFINITY;
            if (length == INFINITY) {
                return new BigFraction(numerators[1], denominators[1]);
            }
            byte[] digits = new byte[Math.abs(length - ZERO)];
            for (int index = 0; index < digits.length; index++) {
                digits[index] = (byte) (bytes.get() ^ inversion);
            }
            BigInteger term = new BigInteger(digits);
            numerators = new BigInteger[] {
                numerators[1], term.multiply(numerators[1]).add(numerators[0])
            };
            denominators = new BigInteger[] {
                denominators[1], term.multiply(denominators[1]).add(denominators[0])
            };
        }
    }
}
