package org.primecube.spark.kernel.probe;

import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.Memoized;
import org.primecube.spark.kernel.expression.VectorExpression;

/** Shows the distinct values of a column to a {@link Search}, until that has found what it looks for. */
public final class ValueProbe implements Probe {
    private static final long serialVersionUID = 1;

    /** Takes a value once or more often. */
    public interface Search extends Consumer<@Nullable Object>, Serializable {
        boolean isOver();
    }

    private final Search search;
    private final VectorExpression visit;

    public ValueProbe(CodedExpression column, Search search) {
        this.search = search;
        this.visit = new Memoized(column.expression(), column.codec(), value -> {
            search.accept(value);
            return 0;
        });
    }

    /** The probe runs before every dice, since a value may occur only in facts that a dice drops. */
    @Override
    public boolean precedes(VectorExpression condition) {
        return true;
    }

    @Override
    public void observe(Batch batch) {
        if (!search.isOver()) {
            batch.evaluate(visit);
        }
    }
}
