package org.primecube.spark.kernel.vector;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;

/** How a source's floating-point values are taken: NaN is a missing value, and a 32-bit float is the number that it shows. */
public final class Floats {
    /** Every decimal of up to so many digits survives the trip through a float, so no shorter one need be tried. */
    private static final int SURE_DIGITS = 6;

    /** The powers of ten that a double holds exactly. */
    private static final double[] TENS =
            DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

    /** A double holds every whole number below this. */
    private static final long EXACT = 1L << 53;

    /** The bits of a long that a double may have no room for. */
    private static final long LAST_BITS = (1 << 11) - 1;

    private Floats() {}

    /** The double nearest to the shortest decimal that reads as this float: 0.1, where a cast gives 0.10000000149. */
    public static double widen(float value) {
        if (value == 0 || !Float.isFinite(value)) {
            return value;
        }
        // The place of the first digit, or one less: 1233 / 4096 is about log10(2).
        int magnitude = (Math.getExponent(value) * 1233) >> 12;
        for (int places = SURE_DIGITS - 2 - magnitude; Math.abs(places) < TENS.length; places++) {
            // One operation on two exact doubles rounds as reading the decimal does.
            double decimal = places >= 0
                    ? Math.rint(value * TENS[places]) / TENS[places]
                    : Math.rint(value / TENS[-places]) * TENS[-places];
            if ((float) decimal == value) {
                return decimal;
            }
        }
        for (int digits = 1; ; digits++) {
            double decimal = new BigDecimal(value)
                    .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                    .doubleValue();
            if ((float) decimal == value) {
                return decimal;
            }
        }
    }

    /** The double nearest to a decimal whose unscaled value has these halves. */
    public static double ofDecimal(long high, long low, int scale) {
        long upper = high + (low >>> 63);
        if (scale < TENS.length && upper > -EXACT && upper < EXACT) {
            double unit = TENS[scale];
            if (upper == 0 && (scale == 0 || (low > -EXACT && low < EXACT))) {
                return low / unit;
            }
            // The value as a sum of two doubles gives the quotient to far more than 53 bits, which decides all but near
            // ties.
            double first = upper * 0x1p64;
            double second = (double) (low & ~LAST_BITS);
            double head = first + second;
            double tail = (second - (head - first)) + (double) (low & LAST_BITS);
            double quotient = head / unit;
            double rest = (Math.fma(-quotient, unit, head) + tail) / unit;
            double doubt = Math.abs(quotient) * 0x1p-80;
            if (quotient + (rest - doubt) == quotient + (rest + doubt)) {
                return quotient + rest;
            }
        }
        return new BigDecimal(Vector.number(high, low), scale).doubleValue();
    }

    /** A long that compares as the double with this code does. NaN is the greatest, as in Spark. */
    public static long rank(long code) {
        return code ^ ((code >> 63) >>> 1);
    }

    /** Applies both rules to the codes that a reader has given for a float or double column. */
    public static void normalize(LongCodec codec, Vector vector, int count) {
        long[] codes = vector.codes;
        boolean narrow = codec.form() == LongCodec.Form.FLOAT;
        for (int row = 0; row < count; row++) {
            double value = Double.longBitsToDouble(codes[row]);
            if (Double.isNaN(value)) {
                codes[row] = Vector.NULL;
                vector.hasNull = true;
            } else if (narrow && codes[row] != Vector.NULL) {
                codes[row] = Double.doubleToRawLongBits(widen((float) value));
            }
        }
    }
}
