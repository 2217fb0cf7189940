package org.primecube.algebra.bind;

import java.math.BigDecimal;
import java.util.Optional;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.ir.Value;
import org.primecube.algebra.ir.ValueFactory;
import org.primecube.algebra.type.Type;

/**
 * A value of each fact as an exact numerator over a constant, so that {@code sum(price * (1 - percent / 100))} adds exact numbers and divides
 * once.
 */
record CommonDenominator(Value numerator, BigDecimal denominator) {
    private static final int MOST_DIGITS = 9;

    /** The value over a constant denominator; empty where it divides by anything but a constant. */
    static Optional<CommonDenominator> of(Value value, ValueFactory make) {
        if (value.type().is(Type.Kind.EXACT) || value.type().equals(Type.CONDITION)) {
            return Optional.of(new CommonDenominator(value, BigDecimal.ONE));
        }
        if (!(value.transformation() instanceof Transformation.Local local)
                || !(local.operator() instanceof Operator operator)
                || local.operands().size() != 2) {
            return Optional.empty();
        }
        Value second = local.operands().get(1);
        return of(local.operands().get(0), make)
                .flatMap(left -> switch (operator) {
                    case DIVIDE ->
                        second.constant() instanceof BigDecimal divisor && divisor.signum() != 0
                                ? Optional.of(new CommonDenominator(left.numerator, left.denominator.multiply(divisor)))
                                : Optional.<CommonDenominator>empty();
                    case MULTIPLY ->
                        of(second, make)
                                .map(right -> new CommonDenominator(
                                        make.local(Operator.MULTIPLY, left.numerator, right.numerator),
                                        left.denominator.multiply(right.denominator)));
                    case ADD, SUBTRACT ->
                        of(second, make)
                                .map(right -> new CommonDenominator(
                                        make.local(
                                                operator,
                                                left.times(right.denominator, make),
                                                right.times(left.denominator, make)),
                                        left.denominator.multiply(right.denominator)));
                    case QUOTIENT, EQUAL, NOT_EQUAL, LESS, AT_MOST, IN, AND, OR, NOT, IS_NULL, IF, COALESCE, BOOLEAN ->
                        Optional.<CommonDenominator>empty();
                })
                .filter(hoisted -> Math.max(hoisted.denominator.precision(), hoisted.denominator.scale()) <= MOST_DIGITS
                        && !hoisted.numerator.type().mayOverflow());
    }

    private Value times(BigDecimal factor, ValueFactory make) {
        return make.local(Operator.MULTIPLY, numerator, make.constant(factor));
    }
}
