package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.PlainState;
import org.primecube.algebra.type.Type;

record Count() implements AggregateFunction {
    @Override
    public String name() {
        return "count";
    }

    @Override
    public String description() {
        return "The number of values, of any type; `count(*)` is the number of facts";
    }

    @Override
    public boolean accepts(Type argument) {
        return true;
    }

    @Override
    public Type type(Type argument) {
        return Type.COUNT;
    }

    @Override
    public boolean counts() {
        return true;
    }

    @Override
    public Merge merge() {
        return Merge.ADD;
    }

    @Override
    public AggregateState newState(Type argument, BigDecimal fraction) {
        return new PlainState(PlainState.Kind.COUNT);
    }

    @Override
    public Object reference(List<Object> values, BigDecimal fraction) {
        return new BigFraction(values.size());
    }
}
