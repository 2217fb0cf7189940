package org.primecube.algebra.function;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.type.Type;

/** An aggregate with a state of its own. Nulls are skipped, so neither the state nor {@link #reference} sees one. */
public interface AggregateFunction extends AggregateDefinition {
    /** How its value over a group follows from the group's parts. The planner's rules go by this, and not by the function. */
    enum Merge {
        /** It is the sum of the parts' values. */
        ADD,
        /** It is the least of the parts' values. */
        MIN,
        /** It is the greatest of the parts' values. */
        MAX,
        /** It follows only from the parts' states. */
        STATE
    }

    Type type(Type argument);

    /** The Spark engine's state over no values. The kernel runs it if it is a {@link org.primecube.algebra.state.CodedState}, and the store keeps its bytes. */
    AggregateState newState(Type argument, BigDecimal fraction);

    /** The reference engine's value over one or more values, in the forms of {@link org.primecube.algebra.type.Scalars}. It checks the state, so they share no code. */
    @Nullable
    Object reference(List<Object> values, BigDecimal fraction);

    default Merge merge() {
        return Merge.STATE;
    }

    /** Whether its value over nothing is 0, and not null. */
    default boolean counts() {
        return false;
    }

    /** Whether the planner may read a value once where it occurs often, and the other way round. */
    default boolean ignoresRepeats() {
        return isExtreme();
    }

    default boolean addsUp() {
        return merge() == Merge.ADD;
    }

    default boolean isExtreme() {
        return merge() == Merge.MIN || merge() == Merge.MAX;
    }

    /** Whether it is carried from step to step as a state's bytes. Otherwise its value so far is its state. */
    default boolean needsState(Type result) {
        return merge() == Merge.STATE || (addsUp() && result.equals(Type.QUOTIENT));
    }

    /** The planner takes an aggregate of rows as a sum, or else from rows that may stand for several cells each. */
    @Override
    default boolean combinesRows() {
        return addsUp() || ignoresRepeats();
    }

    @Override
    default <T> T expand(Builder<T> builder, BigDecimal fraction) {
        return builder.aggregate(this, fraction);
    }
}
