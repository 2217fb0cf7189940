package org.primecube.spark.kernel;

import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads the columns of a file scan as it decodes them, with no rows in between. */
final class ColumnarInput extends Batch {
    private static final int INT_DIGITS = 9;

    private final Iterator<ColumnarBatch> batches;
    private final int[] places;
    private ColumnarBatch current = new ColumnarBatch(new ColumnVector[0]);
    private int[] all = {};

    /** @param places where in a batch each input is */
    ColumnarInput(Iterator<ColumnarBatch> batches, int[] places) {
        this.batches = batches;
        this.places = places;
    }

    @Override
    boolean advance() {
        if (!batches.hasNext()) {
            return false;
        }
        current = batches.next();
        size = current.numRows();
        if (all.length < size) {
            all = IntStream.range(0, size).toArray();
        }
        return true;
    }

    @Override
    void read(Formula.Input input, Vector into) {
        ColumnVector column = current.column(places[input.index()]);
        Coding coding = input.coding();
        int[] rows = selection == null ? all : selection;
        long[] codes = into.codes;
        into.hasNull = column.hasNull();
        boolean decimal = coding.form() == Coding.Form.DECIMAL && column instanceof WritableColumnVector;
        if (into.hasNull) {
            readAny(input, rows, into);
        } else if (coding.form() == Coding.Form.INT
                || coding.form() == Coding.Form.DATE
                || (decimal && coding.precision() <= INT_DIGITS)) {
            for (int index = 0; index < size; index++) {
                codes[index] = column.getInt(rows[index]);
            }
        } else if (coding.form() == Coding.Form.LONG || decimal) {
            for (int index = 0; index < size; index++) {
                codes[index] = Coding.checked(column.getLong(rows[index]));
            }
        } else {
            readAny(input, rows, into);
        }
    }

    private void readAny(Formula.Input input, int[] rows, Vector into) {
        int place = places[input.index()];
        for (int index = 0; index < size; index++) {
            InternalRow row = current.getRow(rows[index]);
            into.codes[index] =
                    row.isNullAt(place) ? Vector.NULL : input.coding().code(row, place, into.dictionary);
        }
    }
}
