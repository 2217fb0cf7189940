package org.primecube.algebra.type;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The reference engine's values that carry no label, with their order and arithmetic. An exact number or a quotient is a {@code BigFraction}, and so is a condition: 1 or 0.
 * Equal values of one type are equal objects.
 */
public final class Scalars {
    public static final Comparator<@Nullable Object> NULLS_LAST = Scalars::compareNullsLast;

    private Scalars() {}

    /** A constant, or a value of a table, as it is computed with. */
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

    /** The sum, which is exact unless an operand is a double. */
    public static Object add(Object left, Object right) {
        return apply(left, right, BigFraction::add, Double::sum);
    }

    public static Object subtract(Object left, Object right) {
        return apply(left, right, BigFraction::subtract, (first, second) -> first - second);
    }

    public static Object multiply(Object left, Object right) {
        return apply(left, right, BigFraction::multiply, (first, second) -> first * second);
    }

    /** The quotient. The caller has checked that the divisor is not zero. */
    public static Object divide(Object left, Object right) {
        return apply(left, right, BigFraction::divide, (first, second) -> first / second);
    }

    private static Object apply(
            Object left, Object right, BinaryOperator<BigFraction> exact, BinaryOperator<Double> inexact) {
        return left instanceof BigFraction first && right instanceof BigFraction second
                ? exact.apply(first, second)
                : inexact.apply(toDouble(left), toDouble(right));
    }

    /** Whether two values are of one kind. Only a level mixes kinds: an orphan's key may be text where the members are numbers. */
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
