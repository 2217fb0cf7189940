package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.util.List;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.PlainState;
import org.primecube.algebra.state.QuotientSum;
import org.primecube.algebra.type.Scalars;
import org.primecube.algebra.type.Type;

record Sum() implements AggregateFunction {
    @Override
    public String name() {
        return "sum";
    }

    @Override
    public String description() {
        return "The sum";
    }

    @Override
    public Type type(Type argument) {
        return argument.summed();
    }

    @Override
    public Merge merge() {
        return Merge.ADD;
    }

    @Override
    public AggregateState newState(Type argument, BigDecimal fraction) {
        return argument.equals(Type.QUOTIENT) ? new QuotientSum() : new PlainState(PlainState.Kind.SUM);
    }

    @Override
    public Object reference(List<Object> values, BigDecimal fraction) {
        return values.stream().reduce(Scalars::add).orElseThrow();
    }
}
