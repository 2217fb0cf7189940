package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;

/**
 * The aggregates of stocks and balances. They take dimensions as arguments, so they have a binding of their own and are not in the registry.
 * That binding finds each account's value at its boundary, and what is left for the function is to add those up.
 */
public record SemiAdditive(String name) implements AggregateFunction {
    public static final SemiAdditive CLOSING = new SemiAdditive("closing");
    public static final SemiAdditive OPENING = new SemiAdditive("opening");
    public static final List<SemiAdditive> BOTH = List.of(CLOSING, OPENING);

    @Override
    public String description() {
        return "A measure on the " + (equals(CLOSING) ? "last" : "first") + " member of a dimension";
    }

    @Override
    public Type type(Type argument) {
        return (argument.is(Kind.CONDITION) ? Type.COUNT : argument).summed();
    }

    @Override
    public AggregateState newState(Type argument, BigDecimal fraction) {
        return Functions.SUM.newState(argument, fraction);
    }

    @Override
    public @Nullable Object reference(List<Object> values, BigDecimal fraction) {
        return Functions.SUM.reference(values, fraction);
    }
}
