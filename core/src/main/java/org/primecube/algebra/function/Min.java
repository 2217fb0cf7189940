package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.PlainState;
import org.primecube.algebra.type.Scalars;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;

record Min() implements AggregateFunction {
    @Override
    public String name() {
        return "min";
    }

    @Override
    public String description() {
        return "The least number, text, date or timestamp";
    }

    @Override
    public boolean accepts(Type argument) {
        return !argument.is(Kind.OTHER);
    }

    @Override
    public Type type(Type argument) {
        return argument.nullable();
    }

    @Override
    public Merge merge() {
        return Merge.MIN;
    }

    @Override
    public AggregateState newState(Type argument, BigDecimal fraction) {
        return new PlainState(PlainState.Kind.MIN);
    }

    @Override
    public Object reference(List<Object> values, BigDecimal fraction) {
        return Collections.min(values, Scalars::compare);
    }
}
