package org.primecube.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Cells;
import org.primecube.algebra.LevelTest;
import org.primecube.algebra.Operator;
import org.primecube.model.Level;

/** How a {@link Term} is made. */
public sealed interface Node {
    /** The terms that this is computed from, within one row. */
    default List<Term> operands() {
        return List.of();
    }

    record Constant(@Nullable Object value) implements Node {}

    record Local(Operator operator, List<Term> operands) implements Node {}

    record Test(LevelTest test) implements Node {}

    /** The level selector of a dimension with a table. */
    record Selector(Level level) implements Node {}

    /** What tells the members of a level apart. */
    record Key(Level level) implements Node {}

    /** Members of these levels as one value, which compares as they come in member order. */
    record Place(List<Level> levels) implements Node {}

    /** Whether two places are the same. */
    record Same(Term left, Term right) implements Node {
        @Override
        public List<Term> operands() {
            return List.of(left, right);
        }
    }

    /** Holds in one cell of each group at {@code grain}. Rules read the first two; {@code definition} computes it where none applies. */
    record First(Cells cells, Grain grain, Term definition) implements Node {
        @Override
        public List<Term> operands() {
            return List.of(definition);
        }
    }

    record FactColumn(String name) implements Node {}

    /** What no row can compute for itself: a table must have it as a column. */
    sealed interface Stored extends Node {}

    /** The mergeable state of an aggregation over the facts of a row, at whatever grain the table has. */
    record State(Aggregation aggregation) implements Stored {}

    /** The same, finished. */
    record Finished(Aggregation aggregation) implements Stored {}

    /** A value that depends on the other surviving cells with the same members of {@code scope}, and on no more. */
    sealed interface Global extends Stored {
        Cells cells();

        Grain scope();
    }

    /**
     * An aggregation over each group at {@code scope}.
     *
     * @param from the grain of the rows whose values are aggregated; null where they are the facts
     */
    record Total(
            Cells cells, Aggregation aggregation, @Nullable Grain from, Grain scope) implements Global {}

    /** A column of another table, which has at most one row for each group at {@code grain}; null where it has none. */
    record Lookup(Table table, Grain grain, Term column) implements Stored {}

    /** A column that one step of a plan makes for the next. */
    record Scratch(int number) implements Stored {}
}
