package org.primecube.spark.kernel.probe;

import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.Memoized;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Vector;

/** Shows the distinct values of a column to a {@link Search}, until that has found what it looks for. */
public final class ValueProbe implements Probe {
    private static final long serialVersionUID = 1;

    /** Takes a value once or more often. */
    public interface Search extends Consumer<@Nullable Object>, Serializable {
        boolean isOver();

        /** Whether it has a use for values that it does not look for. */
        boolean wantsExamples();
    }

    private final Search search;
    private final VectorExpression sought;
    private final VectorExpression visitAll;
    private final VectorExpression visitSought;

    /** @param sought holds in the rows whose value the search looks for */
    public ValueProbe(CodedExpression column, VectorExpression sought, Search search) {
        this.search = search;
        this.sought = sought;
        Memoized.Mapping show = value -> {
            search.accept(value);
            return 0;
        };
        VectorExpression values = column.expression();
        VectorExpression soughtValues = column.codec().usesDictionary()
                ? new VectorExpression.Masked(sought, values)
                : new VectorExpression.Choice(sought, values, new VectorExpression.Constant(Vector.NULL));
        this.visitAll = new Memoized(values, column.codec(), show);
        this.visitSought = new Memoized(soughtValues, column.codec(), show);
    }

    /** The probe runs before every dice, since a value may occur only in facts that a dice drops. */
    @Override
    public boolean precedes(VectorExpression condition) {
        return true;
    }

    @Override
    public void observe(Batch batch) {
        if (search.isOver()) {
            return;
        }
        // Showing a value makes a Java object of it, which is too slow for a column of ids.
        if (search.wantsExamples()) {
            batch.evaluate(visitAll);
        } else if (hasSought(batch)) {
            batch.evaluate(visitSought);
        }
    }

    private boolean hasSought(Batch batch) {
        long[] holds = batch.evaluate(sought).codes;
        long any = 0;
        for (int row = 0; row < batch.size; row++) {
            any |= holds[row];
        }
        return any != 0;
    }
}
