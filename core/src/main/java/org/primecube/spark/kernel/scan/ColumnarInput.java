package org.primecube.spark.kernel.scan;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.Columns;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Vector;

/** Reads files column by column, with no rows in between. Only the selected rows of a column are decoded. */
final class ColumnarInput extends Batch {
    private final Iterator<? extends Columns> files;
    private @Nullable Columns current;
    private int[] all = {};

    ColumnarInput(Iterator<? extends Columns> files) {
        this.files = files;
    }

    @Override
    public boolean advance() {
        size = current == null ? 0 : current.next();
        while (size == 0 && files.hasNext()) {
            current = files.next();
            size = current.next();
        }
        if (all.length < size) {
            all = IntStream.range(0, size).toArray();
        }
        return size > 0;
    }

    @Override
    public void read(VectorExpression.Input input, Vector into) {
        requireNonNull(current).read(input, selection == null ? all : selection, size, into);
    }

    @Override
    public void readWide(VectorExpression.Input input, Vector into) {
        requireNonNull(current).readWide(input, selection == null ? all : selection, size, into);
    }
}
