package org.primecube.algebra.ir;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.type.Type;
import org.primecube.model.Level;

/**
 * An aggregate of facts, as a model measure declares it.
 *
 * @param argument a value of each fact; for closing and opening, a formula over further aggregates
 * @param fraction which percentile; zero for the other functions
 * @param measure the model measure that is just this aggregate, if one is
 * @param side whose facts it reads: for each drill-across, outermost first, 0 for the left side and 1 for the right
 */
public record Aggregate(
        AggregateFunction function,
        Value argument,
        BigDecimal fraction,
        @Nullable Boundary boundary,
        @Nullable String measure,
        List<Integer> side) {
    /**
     * How closing and opening find the last or first facts.
     *
     * @param place the place of each fact's member of the dimension of time; null for one that is not counted
     * @param accounts the Bottom levels for each of whose members the boundary is found, before the values are summed
     */
    public record Boundary(Value place, List<Level> accounts) {}

    public static Aggregate of(AggregateFunction function, Value argument) {
        return new Aggregate(function, argument, BigDecimal.ZERO, null, null, List.of());
    }

    public Type type() {
        return function.type(argument.type());
    }

    public Aggregate named(String whole) {
        return new Aggregate(function, argument, fraction, boundary, whole, side);
    }

    public Aggregate onSide(int outermost, UnaryOperator<String> rename) {
        return new Aggregate(
                function,
                argument,
                fraction,
                boundary,
                measure == null ? null : rename.apply(measure),
                Stream.concat(Stream.of(outermost), side.stream()).toList());
    }
}
