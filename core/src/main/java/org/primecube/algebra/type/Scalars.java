package org.primecube.algebra.type;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The values that carry no label, and their order. An exact number or a quotient is a {@code BigFraction}, and so is a condition: 1 or 0.
 * Equal values of one type are equal objects.
 */
public final class Scalars {
    public static final Comparator<@Nullable Object> NULLS_LAST = Scalars::compareNullsLast;

    private Scalars() {}

    /** A constant, or a value of a {@link org.primecube.reference.Table}, as it is computed with. */
    public static @Nullable Object of(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return fraction(number);
        }
        if (value instanceof Boolean holds) {
            return holds ? BigFraction.ONE : BigFraction.ZERO;
        }
        // Adding zero turns -0.0 into 0.0.
        return value instanceof Double number ? (Object) (number + 0.0) : value;
    }

    public static BigFraction fraction(BigDecimal number) {
        return number.scale() <= 0
                ? new BigFraction(number.toBigIntegerExact())
                : new BigFraction(number.unscaledValue(), BigInteger.TEN.pow(number.scale()));
    }

    public static BigDecimal decimal(BigFraction number, MathContext digits) {
        return new BigDecimal(number.getNumerator()).divide(new BigDecimal(number.getDenominator()), digits);
    }

    public static double toDouble(Object number) {
        return number instanceof BigFraction exact
                ? decimal(exact, MathContext.DECIMAL128).doubleValue()
                : (Double) number;
    }

    public static boolean holds(@Nullable Object condition) {
        return BigFraction.ONE.equals(condition);
    }

    /** Only a level has values that are not: an orphan's key may be text where the members are numbers. */
    public static boolean areComparable(Object left, Object right) {
        return left.getClass().equals(right.getClass()) || (left instanceof Number && right instanceof Number);
    }

    /** NaN is above every number, and text is above all that is not text. */
    public static int compare(Object left, Object right) {
        if (left instanceof BigFraction first && right instanceof BigFraction second) {
            return first.compareTo(second);
        } else if (left instanceof Number && right instanceof Number) {
            return Double.compare(toDouble(left) + 0.0, toDouble(right) + 0.0);
        } else if (left instanceof LocalDate first && right instanceof LocalDate second) {
            return first.compareTo(second);
        } else if (left instanceof Instant first && right instanceof Instant second) {
            return first.compareTo(second);
        } else if (left instanceof LocalDateTime first && right instanceof LocalDateTime second) {
            return first.compareTo(second);
        } else if (left instanceof String != right instanceof String) {
            return left instanceof String ? 1 : -1;
        }
        return Arrays.compare(
                left.toString().codePoints().toArray(),
                right.toString().codePoints().toArray());
    }

    private static int compareNullsLast(@Nullable Object left, @Nullable Object right) {
        return left == null || right == null ? Boolean.compare(left == null, right == null) : compare(left, right);
    }
}
