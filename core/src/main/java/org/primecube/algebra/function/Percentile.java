package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.Histogram;
import org.primecube.algebra.type.Scalars;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;

record Percentile() implements AggregateFunction {
    @Override
    public String name() {
        return "percentile";
    }

    @Override
    public String description() {
        return "The exact percentile at a fraction from 0 to 1, interpolated linearly";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter.Value("x"), new Parameter.Fraction("0.9"));
    }

    @Override
    public Type type(Type argument) {
        return argument.is(Kind.DOUBLE) ? argument : Type.QUOTIENT;
    }

    @Override
    public AggregateState newState(Type argument, BigDecimal fraction) {
        return new Histogram(fraction, MathContext.UNLIMITED, argument);
    }

    @Override
    public Object reference(List<Object> values, BigDecimal fraction) {
        List<Object> sorted = values.stream().sorted(Scalars::compare).toList();
        BigDecimal place = fraction.multiply(BigDecimal.valueOf(sorted.size() - 1L));
        int below = place.intValue();
        BigFraction beyond = Scalars.fraction(place).subtract(below);
        Object lower = sorted.get(below);
        if (beyond.equals(BigFraction.ZERO) || lower.equals(sorted.get(below + 1))) {
            return lower;
        }
        return Scalars.add(
                Scalars.multiply(lower, BigFraction.ONE.subtract(beyond)),
                Scalars.multiply(sorted.get(below + 1), beyond));
    }
}
