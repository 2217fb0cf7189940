package org.primecube.spark.kernel.scan;

import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.primecube.spark.kernel.expression.Columns;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.parquet.PageDictionary;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Reads the kernel's inputs from the batches that one of Spark's own readers decodes. */
final class SparkColumns implements Columns {
    private static final int INT_DIGITS = 9;

    private final Iterator<ColumnarBatch> batches;
    private final int[] places;
    private ColumnarBatch current = new ColumnarBatch(new ColumnVector[0]);

    /** @param places where in a batch each input is */
    SparkColumns(Iterator<ColumnarBatch> batches, int[] places) {
        this.batches = batches;
        this.places = places;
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
        ColumnVector column = current.column(places[input.index()]);
        LongCodec codec = input.codec();
        long[] codes = into.codes;
        into.hasNull = column.hasNull();
        boolean decimal = codec.form() == LongCodec.Form.DECIMAL && column instanceof WritableColumnVector;
        if (into.hasNull) {
            readAny(input, rows, count, into);
        } else if (column instanceof WritableColumnVector encoded && encoded.hasDictionary()) {
            if (into.memory == null) {
                into.memory = new PageDictionary();
            }
            ((PageDictionary) into.memory)
                    .read(
                            encoded,
                            rows,
                            count,
                            codes,
                            row -> codec.code(current.getRow(row), places[input.index()], into.dictionary));
        } else if (codec.form() == LongCodec.Form.INT
                || codec.form() == LongCodec.Form.DATE
                || (decimal && codec.precision() <= INT_DIGITS)) {
            readInts(column, rows, count, codes);
        } else if (codec.form() == LongCodec.Form.LONG || codec.form() == LongCodec.Form.TIMESTAMP || decimal) {
            readLongs(column, rows, count, into);
        } else if (codec.form() == LongCodec.Form.TEXT) {
            readTexts(column, rows, count, into);
        } else {
            readAny(input, rows, count, into);
        }
    }

    @Override
    public void readWide(VectorExpression.Input input, int[] rows, int count, Vector into) {
        into.reserveHighs(count);
        into.hasNull = false;
        for (int index = 0; index < count; index++) {
            into.setWide(index, input.codec().unscaled(current.getRow(rows[index]), places[input.index()]));
        }
    }

    private void readInts(ColumnVector column, int[] rows, int count, long[] codes) {
        for (int index = 0; index < count; index++) {
            codes[index] = column.getInt(rows[index]);
        }
    }

    private void readLongs(ColumnVector column, int[] rows, int count, Vector into) {
        long[] codes = into.codes;
        for (int index = 0; index < count; index++) {
            codes[index] = column.getLong(rows[index]);
        }
        into.checkLongs(count);
    }

    private void readTexts(ColumnVector column, int[] rows, int count, Vector into) {
        for (int index = 0; index < count; index++) {
            into.codes[index] = into.dictionary.code(column.getUTF8String(rows[index]));
        }
    }

    private void readAny(VectorExpression.Input input, int[] rows, int count, Vector into) {
        int place = places[input.index()];
        for (int index = 0; index < count; index++) {
            InternalRow row = current.getRow(rows[index]);
            into.codes[index] =
                    row.isNullAt(place) ? Vector.NULL : input.codec().code(row, place, into.dictionary);
        }
    }
}
