package org.primecube.spark.kernel.scan;

import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Columns;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Vector;

/** Reads the kernel's inputs from the batches that one of Spark's own readers decodes. */
final class SparkColumns implements Columns {
    private final Iterator<ColumnarBatch> batches;
    private final int[] places;
    private final @Nullable SparkValues[] values;
    private ColumnarBatch current = new ColumnarBatch(new ColumnVector[0]);

    /** The rows that are not null, and their indexes among those that were asked for. */
    private int[] present = {};

    private int[] indexes = {};
    private long[] moved = {};

    /** @param places where in a batch each input is */
    SparkColumns(Iterator<ColumnarBatch> batches, int[] places) {
        this.batches = batches;
        this.places = places;
        this.values = new SparkValues[places.length];
    }

    @Override
    public int next() {
        while (batches.hasNext()) {
            current = batches.next();
            if (current.numRows() > 0) {
                return current.numRows();
            }
        }
        return 0;
    }

    @Override
    public void read(VectorExpression.Input input, int[] rows, int count, Vector into) {
        int found = findPresent(input, rows, count);
        if (found > 0) {
            values(input).read(current, found < count ? present : rows, found, into);
        }
        into.hasNull = found < count;
        spread(into.codes, found, count);
    }

    @Override
    public void readWide(VectorExpression.Input input, int[] rows, int count, Vector into) {
        into.reserveHighs(count);
        int found = findPresent(input, rows, count);
        if (found > 0) {
            values(input).readWide(current, found < count ? present : rows, found, into);
        }
        into.hasNull = found < count;
        spread(into.codes, found, count);
        spread(into.highs, found, count);
    }

    private SparkValues values(VectorExpression.Input input) {
        SparkValues reader = values[input.index()];
        if (reader == null) {
            reader = new SparkValues(input.codec(), places[input.index()]);
            values[input.index()] = reader;
        }
        return reader;
    }

    /** Returns how many of the rows are not null. */
    private int findPresent(VectorExpression.Input input, int[] rows, int count) {
        ColumnVector column = current.column(places[input.index()]);
        if (!column.hasNull()) {
            return count;
        }
        if (present.length < count) {
            present = new int[count];
            indexes = new int[count];
            moved = new long[count];
        }
        int found = 0;
        for (int index = 0; index < count; index++) {
            present[found] = rows[index];
            indexes[found] = index;
            found += column.isNullAt(rows[index]) ? 0 : 1;
        }
        return found;
    }

    /** Moves the values at the start of {@code codes} to their rows, with nulls between. */
    private void spread(long[] codes, int found, int count) {
        if (found < count) {
            System.arraycopy(codes, 0, moved, 0, found);
            Arrays.fill(codes, 0, count, Vector.NULL);
            for (int value = 0; value < found; value++) {
                codes[indexes[value]] = moved[value];
            }
        }
    }
}
