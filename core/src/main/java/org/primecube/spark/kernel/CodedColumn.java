package org.primecube.spark.kernel;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A whole column of a small table on the driver, as codes. */
public final class CodedColumn {
    private final Coding coding;
    private final Vector vector = new Vector();
    private long[] codes;

    private CodedColumn(Coding coding, int rows) {
        this.coding = coding;
        this.codes = new long[rows];
    }

    /** Has the executors read and code these columns, and brings them to the driver. */
    public static List<CodedColumn> collect(Inputs inputs, Dataset<Row> rows, List<Formula.Input> wanted) {
        List<Block> blocks = inputs
                .run(rows, batch -> List.of(encode(batch, wanted)).iterator())
                .collect()
                .stream()
                .map(Block::new)
                .toList();
        int[] counts = blocks.stream().mapToInt(Block::readInt).toArray();
        List<CodedColumn> columns = wanted.stream()
                .map(input ->
                        new CodedColumn(input.coding(), Arrays.stream(counts).sum()))
                .toList();
        for (CodedColumn column : columns) {
            for (int block = 0, first = 0; block < counts.length; first += counts[block++]) {
                blocks.get(block).readColumn(column.vector, counts[block], column.coding);
                System.arraycopy(column.vector.codes, 0, column.codes, first, counts[block]);
            }
            column.vector.codes = new long[0];
        }
        return columns;
    }

    private static byte[] encode(Batch batch, List<Formula.Input> wanted) {
        long[][] columns = new long[wanted.size()][0];
        int count = 0;
        while (batch.next()) {
            for (int column = 0; column < columns.length; column++) {
                columns[column] = Accumulator.grown(columns[column], count + batch.size, 0);
                System.arraycopy(batch.evaluate(wanted.get(column)).codes, 0, columns[column], count, batch.size);
            }
            count += batch.size;
        }
        Block block = new Block();
        block.writeInt(count);
        for (int column = 0; column < columns.length; column++) {
            block.writeColumn(
                    columns[column], count, wanted.get(column).coding(), batch.vector(wanted.get(column)).dictionary);
        }
        return block.written();
    }

    /** Keeps only these rows. */
    public void retain(int[] rows) {
        codes = Arrays.stream(rows).mapToLong(this::code).toArray();
    }

    public Coding coding() {
        return coding;
    }

    /** Not a copy. */
    public long[] codes() {
        return codes;
    }

    /** Past the last row, null. */
    public long code(int row) {
        return row < codes.length ? codes[row] : Vector.NULL;
    }

    public @Nullable Object value(int row) {
        return coding.value(code(row), vector.dictionary);
    }

    /** Compares the values of two rows. Null comes last. */
    public int compare(int left, int right) {
        return coding.compare(code(left), code(right), vector.dictionary);
    }
}
