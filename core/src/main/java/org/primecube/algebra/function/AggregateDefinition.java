package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.util.List;
import org.primecube.algebra.type.Type;

/** An aggregate as a measure calls it: an {@link AggregateFunction}, or a formula over some, as an average is. */
public interface AggregateDefinition extends Definition {
    /** Builds formulas over the aggregates of one argument. */
    interface Builder<T> {
        T aggregate(AggregateFunction function, BigDecimal fraction);

        /** Null where the divisor is zero. */
        T divide(T dividend, T divisor);
    }

    /** Writes this aggregate as a formula. {@code fraction} is the call's {@link Parameter.Fraction}, or zero where it has none. */
    <T> T expand(Builder<T> builder, BigDecimal fraction);

    /** Whether it can also aggregate a result's rows, as an item of {@code with}. */
    boolean combinesRows();

    default boolean accepts(Type argument) {
        return argument.isNumber();
    }

    @Override
    default List<Parameter> parameters() {
        return Parameter.values("x");
    }
}
