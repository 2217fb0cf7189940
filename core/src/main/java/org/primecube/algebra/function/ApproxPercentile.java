package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.Histogram;
import org.primecube.algebra.type.Scalars;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;

record ApproxPercentile() implements AggregateFunction {
    private static final MathContext DIGITS = new MathContext(4, RoundingMode.HALF_UP);

    @Override
    public String name() {
        return "approx_percentile";
    }

    @Override
    public String description() {
        return "The percentile of the values rounded to 4 significant digits, in bounded memory";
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
        return new Histogram(fraction, DIGITS, argument);
    }

    @Override
    public Object reference(List<Object> values, BigDecimal fraction) {
        return new Percentile()
                .reference(values.stream().map(ApproxPercentile::rounded).toList(), fraction);
    }

    private static Object rounded(Object number) {
        if (number instanceof BigFraction exact) {
            return Scalars.fraction(Scalars.decimal(exact, DIGITS));
        }
        double value = (Double) number;
        return Double.isFinite(value) ? BigDecimal.valueOf(value).round(DIGITS).doubleValue() : value;
    }
}
