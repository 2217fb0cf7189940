package org.primecube.algebra;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.model.Level;

/** An atomic transformation (Definition 9): how a {@link Value} is made. The global ones name the cells that they range over. */
public sealed interface Transformation {
    default List<Value> operands() {
        return List.of();
    }

    record Constant(@Nullable Object value) implements Transformation {}

    record Local(Operator operator, List<Value> operands) implements Transformation {}

    /** A test on levels, and the constant selector. */
    record Test(LevelTest test) implements Transformation {}

    /** The level selector σ. {@code loaded} are the facts whose members count where the dimension has no table. */
    record Selector(Cells loaded, Level level) implements Transformation {}

    /** The prime labeling γ. */
    record Label(Labeling labeling) implements Transformation {}

    /** SUM_d. */
    record Sum(Cells cells, Value operand) implements Transformation {
        @Override
        public List<Value> operands() {
            return List.of(operand);
        }
    }

    /** The projection of a prime sum. */
    record Project(Value sum, Value labels) implements Transformation {
        @Override
        public List<Value> operands() {
            return List.of(sum, labels);
        }
    }

    /** Count-distinct, min or max over the cells that share a label (Definition 19). The label 1 is shared by all (Definition 14). */
    record PerLabel(Cells cells, Aggregate.Function function, Value operand, Value labels) implements Transformation {
        @Override
        public List<Value> operands() {
            return List.of(operand, labels);
        }
    }

    /** Added for sparse data: holds in the first surviving cell of each label. */
    record First(Cells cells, Value labels) implements Transformation {
        @Override
        public List<Value> operands() {
            return List.of(labels);
        }
    }

    /** Added for aggregates that do not follow from the cells' values: the aggregate of the facts of the cells that share a label. */
    record Merge(Cells cells, Aggregate aggregate, Value labels) implements Transformation {
        @Override
        public List<Value> operands() {
            return List.of(labels);
        }
    }

    /** A protected measure μ: a model measure in the cell, whose {@code definition} is a formula over {@link OfCell}s. */
    record Protected(String name, Value definition) implements Transformation {
        @Override
        public List<Value> operands() {
            return List.of(definition);
        }
    }

    /** An aggregate of the cell's own facts. */
    record OfCell(Cells cells, Aggregate aggregate) implements Transformation {}

    /** Only in a model measure's formula: an aggregate of facts that are still to be chosen. */
    record Declared(Aggregate aggregate) implements Transformation {}

    /** Only inside an aggregate: a column of the fact table, by its name there. */
    record FactColumn(String name) implements Transformation {}
}
