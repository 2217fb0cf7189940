package org.primecube.algebra;

import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;
import org.primecube.model.Level;
import org.primecube.script.Name;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate of facts, as a model measure declares it.
 *
 * @param argument a value of each fact; for closing and opening, a formula over further aggregates
 * @param fraction which percentile; zero for the other functions
 * @param measure the model measure that is just this aggregate, if one is
 * @param side whose facts it reads: for each drill-across, outermost first, 0 for the left side and 1 for the right
 */
public record Aggregate(
        Function function,
        Value argument,
        BigDecimal fraction,
        @Nullable Boundary boundary,
        @Nullable String measure,
        List<Integer> side) {
    /**
     * What closing and opening go by.
     *
     * @param place the place of each fact's member of the dimension of time; null for one that is not counted
     * @param accounts the Bottom levels for each of whose members the boundary is found, before the values are summed
     */
    public record Boundary(Value place, List<Level> accounts) {}

    /** Each is a state, a merge of two states and a finish. An average is a sum over a count. */
    public enum Function {
        SUM,
        COUNT,
        MIN,
        MAX,
        COUNT_DISTINCT,
        APPROX_COUNT_DISTINCT,
        PERCENTILE,
        APPROX_PERCENTILE,
        CLOSING,
        OPENING;

        public Type type(Type argument) {
            return switch (this) {
                case SUM -> argument.summed();
                case CLOSING, OPENING -> (argument.is(Kind.CONDITION) ? Type.COUNT : argument).summed();
                case COUNT, COUNT_DISTINCT, APPROX_COUNT_DISTINCT -> Type.COUNT;
                case MIN, MAX -> argument.is(Kind.CONDITION) || argument.is(Kind.NULL) ? Type.exact(1, 0) : argument;
                case PERCENTILE, APPROX_PERCENTILE -> argument.is(Kind.DOUBLE) ? argument : Type.QUOTIENT;
            };
        }

        public boolean needsNumbers() {
            return this == SUM || this == PERCENTILE || this == APPROX_PERCENTILE;
        }

        /** Whether the value over a group is the sum of the values over its parts. */
        public boolean addsUp() {
            return this == SUM || this == COUNT;
        }

        /** Whether the value over a group is this function of the values over its parts. */
        public boolean isExtreme() {
            return this == MIN || this == MAX;
        }

        /** Whether the value over nothing is 0, and not null. */
        public boolean counts() {
            return this == COUNT || this == COUNT_DISTINCT || this == APPROX_COUNT_DISTINCT;
        }

        public String word() {
            return Name.fold(name());
        }
    }

    static Aggregate of(Function function, Value argument) {
        return new Aggregate(function, argument, BigDecimal.ZERO, null, null, List.of());
    }

    public Type type() {
        return function.type(argument.type());
    }

    Aggregate onSide(int outermost, UnaryOperator<String> rename) {
        return new Aggregate(
                function,
                argument,
                fraction,
                boundary,
                measure == null ? null : rename.apply(measure),
                Stream.concat(Stream.of(outermost), side.stream()).toList());
    }
}
