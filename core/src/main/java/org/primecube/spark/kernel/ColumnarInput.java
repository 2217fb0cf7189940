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
        } else if (column instanceof WritableColumnVector encoded && encoded.hasDictionary()) {
            if (into.memory == null) {
                into.memory = new PageDictionary();
            }
            ((PageDictionary) into.memory)
                    .read(
                            encoded,
                            rows,
                            size,
                            codes,
                            row -> coding.code(current.getRow(row), places[input.index()], into.dictionary));
        } else if (coding.form() == Coding.Form.INT
                || coding.form() == Coding.Form.DATE
                || (decimal && coding.precision() <= INT_DIGITS)) {
            readInts(column, rows, codes);
        } else if (coding.form() == Coding.Form.LONG || coding.form() == Coding.Form.TIMESTAMP || decimal) {
            readLongs(column, rows, into);
        } else if (coding.form() == Coding.Form.TEXT) {
            readTexts(column, rows, into);
        } else {
            readAny(input, rows, into);
        }
    }

    private void readInts(ColumnVector column, int[] rows, long[] codes) {
        for (int index = 0; index < size; index++) {
            codes[index] = column.getInt(rows[index]);
        }
    }

    private void readLongs(ColumnVector column, int[] rows, Vector into) {
        long[] codes = into.codes;
        int count = size;
        long any = 0;
        for (int index = 0; index < count; index++) {
            long code = column.getLong(rows[index]);
            codes[index] = code;
            any |= code ^ (code >> 63);
        }
        into.bits = Long.SIZE - Long.numberOfLeadingZeros(any);
        for (int index = 0; into.bits == Long.SIZE - 1 && index < count; index++) {
            Coding.checked(codes[index]);
        }
    }

    private void readTexts(ColumnVector column, int[] rows, Vector into) {
        for (int index = 0; index < size; index++) {
            into.codes[index] = into.dictionary.code(column.getUTF8String(rows[index]));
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
