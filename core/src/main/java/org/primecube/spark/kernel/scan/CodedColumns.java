package org.primecube.spark.kernel.scan;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.CodedColumn;
import org.primecube.spark.kernel.vector.Vector;

/** Brings columns of a small table to the driver. */
public final class CodedColumns {
    private CodedColumns() {}

    /** Has the executors read and code these columns, and brings them to the driver. */
    public static List<CodedColumn> collect(Inputs inputs, Dataset<Row> rows, List<VectorExpression.Input> wanted) {
        List<Block> blocks = inputs
                .run(rows, batch -> List.of(encode(batch, wanted)).iterator())
                .collect()
                .stream()
                .map(Block::new)
                .toList();
        int[] counts = blocks.stream().mapToInt(Block::readInt).toArray();
        return wanted.stream()
                .map(input -> CodedColumn.read(input.codec(), blocks, counts))
                .toList();
    }

    private static byte[] encode(Batch batch, List<VectorExpression.Input> wanted) {
        long[][] columns = new long[wanted.size()][0];
        int count = 0;
        while (batch.next()) {
            for (int column = 0; column < columns.length; column++) {
                columns[column] = Vector.grown(columns[column], count + batch.size, 0);
                System.arraycopy(batch.evaluate(wanted.get(column)).codes, 0, columns[column], count, batch.size);
            }
            count += batch.size;
        }
        Block block = new Block();
        block.writeInt(count);
        for (int column = 0; column < columns.length; column++) {
            block.writeColumn(
                    columns[column], count, wanted.get(column).codec(), batch.vector(wanted.get(column)).dictionary);
        }
        return block.written();
    }
}
