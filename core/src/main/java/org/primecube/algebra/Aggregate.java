package org.primecube.algebra;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Type.Kind;
import org.primecube.script.Name;

/**
 * An aggregate of facts, as a model measure declares it.
 *
 * @param argument a value of each fact
 * @param fraction which percentile; zero for the other functions
 * @param measure the model measure that is just this aggregate, if one is
 */
public record Aggregate(
        Function function,
        Value argument,
        BigDecimal fraction,
        @Nullable String measure) {
    /** Each is a state, a merge of two states and a finish. An average is a sum over a count. */
    public enum Function {
        SUM,
        COUNT,
        MIN,
        MAX,
        COUNT_DISTINCT,
        APPROX_COUNT_DISTINCT,
        PERCENTILE,
        APPROX_PERCENTILE;

        public Type type(Type argument) {
            return switch (this) {
                case SUM -> argument.summed();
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

    public Type type() {
        return function.type(argument.type());
    }
}
