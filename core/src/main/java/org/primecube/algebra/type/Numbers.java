package org.primecube.algebra.type;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;

/** Conversions among the four forms of a number: {@code Boolean}, {@code BigDecimal}, {@code BigFraction} and {@code Double}. */
public final class Numbers {
    private static final int DOUBLE_BITS = 53;

    private Numbers() {}

    /** A value as Spark hands it to a function. */
    public static Object fromSpark(Object value) {
        if (value instanceof byte[] quotient) {
            return QuotientCodec.decode(quotient);
        }
        if (value instanceof java.sql.Date date) {
            return date.toLocalDate();
        }
        return value instanceof Long || value instanceof Integer
                ? BigDecimal.valueOf(((Number) value).longValue())
                : value;
    }

    /** A number as Spark holds a value of this type. */
    public static Object toSpark(Object number, Type type, String measure) {
        return switch (type.kind()) {
            case CONDITION -> decimal(number).signum() != 0;
            case QUOTIENT -> QuotientCodec.encode(fraction(number));
            case DOUBLE -> approximate(number);
            case TEXT, DATE, TIMESTAMP, LOCAL_TIMESTAMP, OTHER -> number;
            case NULL, EXACT -> {
                BigDecimal exact = fit(decimal(number), type.scale(), measure);
                yield isLong(type) ? (Object) exact.longValueExact() : exact;
            }
        };
    }

    /** Whether Spark holds this exact type as a long, and not as a decimal. */
    public static boolean isLong(Type type) {
        return type.scale() == 0 && type.precision() <= Type.LONG.precision();
    }

    /** The number with exactly this scale, or an error: it is never rounded. */
    public static BigDecimal fit(BigDecimal number, int scale, String measure) {
        BigDecimal scaled = number.setScale(scale, RoundingMode.DOWN);
        if (scaled.precision() > Type.MAX_DIGITS || (number.scale() > scale && scaled.compareTo(number) != 0)) {
            throw overflow(measure);
        }
        return scaled;
    }

    public static DataException overflow(String measure) {
        return new DataException("overflow in '" + measure + "': an exact value needs more than " + Type.MAX_DIGITS
                + " digits. Round an operand, give its column fewer places, or make it a double.");
    }

    /** What {@link org.primecube.algebra.state.CodedState#addNumber} takes for a value, if it has that form. */
    public static @Nullable Long code(Object value) {
        if (value instanceof Double number) {
            return Double.doubleToLongBits(number + 0.0);
        }
        return value instanceof BigDecimal number
                        && number.unscaledValue().abs().bitLength() < Long.SIZE
                ? (Long) number.unscaledValue().longValue()
                : null;
    }

    public static BigDecimal decimal(Object number) {
        return number instanceof Boolean holds ? (holds ? BigDecimal.ONE : BigDecimal.ZERO) : (BigDecimal) number;
    }

    public static BigFraction fraction(Object number) {
        if (number instanceof BigFraction fraction) {
            return fraction;
        }
        BigDecimal decimal = decimal(number);
        return decimal.scale() <= 0
                ? new BigFraction(decimal.toBigInteger())
                : new BigFraction(decimal.unscaledValue(), BigInteger.TEN.pow(decimal.scale()));
    }

    public static double approximate(Object number) {
        if (number instanceof BigFraction fraction) {
            return fraction.getNumerator().bitLength() <= DOUBLE_BITS
                            && fraction.getDenominator().bitLength() <= DOUBLE_BITS
                    ? fraction.getNumerator().doubleValue()
                            / fraction.getDenominator().doubleValue()
                    : rounded(fraction, MathContext.DECIMAL128).doubleValue();
        }
        return number instanceof Double value ? value : decimal(number).doubleValue();
    }

    public static BigDecimal rounded(BigFraction fraction, MathContext digits) {
        return new BigDecimal(fraction.getNumerator()).divide(new BigDecimal(fraction.getDenominator()), digits);
    }

    public static int compare(Object left, Object right) {
        if (left instanceof Double || right instanceof Double) {
            // Adding zero turns -0.0 into 0.0. NaN equals itself and is the greatest, as in Spark.
            return Double.compare(approximate(left) + 0.0, approximate(right) + 0.0);
        }
        return left instanceof BigFraction || right instanceof BigFraction
                ? fraction(left).compareTo(fraction(right))
                : decimal(left).compareTo(decimal(right));
    }
}
