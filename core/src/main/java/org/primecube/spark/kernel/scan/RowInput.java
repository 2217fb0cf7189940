package org.primecube.spark.kernel.scan;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Dictionary;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Gathers the rows of any plan into batches. A row's buffer is reused, so every input is coded at once. */
final class RowInput extends Batch {
    private static final int ROWS = 4096;

    private final Iterator<InternalRow> rows;
    private final List<VectorExpression.Input> inputs;
    private final long[][] columns;

    RowInput(Iterator<InternalRow> rows, List<VectorExpression.Input> inputs) {
        this.rows = rows;
        this.inputs = inputs;
        this.columns = new long[inputs.size()][ROWS];
    }

    @Override
    public boolean advance() {
        LongCodec[] codecs = inputs.stream().map(VectorExpression.Input::codec).toArray(LongCodec[]::new);
        Dictionary[] dictionaries =
                inputs.stream().map(input -> vector(input).dictionary).toArray(Dictionary[]::new);
        for (size = 0; size < ROWS && rows.hasNext(); size++) {
            InternalRow row = rows.next();
            for (int field = 0; field < codecs.length; field++) {
                columns[field][size] =
                        row.isNullAt(field) ? Vector.NULL : codecs[field].code(row, field, dictionaries[field]);
            }
        }
        return size > 0;
    }

    @Override
    public void read(VectorExpression.Input input, Vector into) {
        long[] column = columns[input.index()];
        int[] selected = selection;
        boolean hasNull = false;
        for (int index = 0; index < size; index++) {
            into.codes[index] = column[selected == null ? index : selected[index]];
            hasNull |= into.codes[index] == Vector.NULL;
        }
        into.hasNull = hasNull;
    }
}
