package org.primecube.reference.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.BinaryOperator;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Value;
import org.primecube.algebra.type.Scalars;
import org.primecube.algebra.type.Type;

/** Arithmetic on numbers that carry no label (Definition 11). It is exact unless an operand is a double. An operand may be a {@link Fault}. */
public final class Arithmetic {
    private Arithmetic() {}

    public static Object add(Object left, Object right) {
        return apply(left, right, Scalars::add);
    }

    public static Object subtract(Object left, Object right) {
        return apply(left, right, Scalars::subtract);
    }

    public static Object multiply(Object left, Object right) {
        return apply(left, right, Scalars::multiply);
    }

    /** The quotient. The caller has checked that the divisor is not zero. */
    public static Object divide(Object left, Object right) {
        return apply(left, right, Scalars::divide);
    }

    public static boolean isZero(Object value) {
        return value instanceof Number && Scalars.compare(value, BigFraction.ZERO) == 0;
    }

    /** A result as a value of this measure's type: a double where that is one, and a fault where it is exact and too long. */
    public static @Nullable Object typed(@Nullable Object result, Value value) {
        if (result instanceof PrimeSum sum) {
            return sum.map(coefficient -> typedScalar(coefficient, value));
        }
        return result == null ? null : typedScalar(result, value);
    }

    private static Object typedScalar(Object result, Value value) {
        Type type = value.type();
        if (type.is(Type.Kind.DOUBLE) && result instanceof Number) {
            return Scalars.toDouble(result) + 0.0;
        }
        if (type.is(Type.Kind.EXACT) && type.precision() >= Type.MAX_DIGITS && result instanceof BigFraction exact) {
            BigDecimal decimal = Scalars.decimal(exact, MathContext.UNLIMITED);
            return Math.max(decimal.precision(), decimal.scale()) > Type.MAX_DIGITS
                    ? Fault.overflow(value.name())
                    : result;
        }
        return result;
    }

    /** A value as a result holds it: an exact number has its type's places, and a quotient is a double. */
    public static @Nullable Object shown(@Nullable Object result, Value value) {
        if (!(Fault.raise(result) instanceof BigFraction exact)) {
            return result;
        }
        if (value.type().is(Type.Kind.QUOTIENT) || value.type().is(Type.Kind.DOUBLE)) {
            return Scalars.toDouble(exact);
        }
        BigDecimal decimal = Scalars.decimal(exact, MathContext.UNLIMITED);
        BigDecimal scaled = decimal.setScale(value.type().scale(), RoundingMode.DOWN);
        return scaled.compareTo(decimal) == 0 && scaled.precision() <= Type.MAX_DIGITS
                ? scaled
                : Fault.raise(Fault.overflow(value.name()));
    }

    private static Object apply(Object left, Object right, BinaryOperator<Object> operation) {
        if (left instanceof Fault || right instanceof Fault) {
            return left instanceof Fault ? left : right;
        }
        return operation.apply(left, right);
    }
}
