package org.primecube.spark.kernel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A whole column of a small table on the driver, as codes. */
public final class CodedColumn implements Serializable {
    private static final long serialVersionUID = 1;

    private final Coding coding;
    private final Dictionary dictionary;
    private long[] codes;

    private CodedColumn(Coding coding, Dictionary dictionary, int rows) {
        this.coding = coding;
        this.dictionary = dictionary;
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
                .map(input -> new CodedColumn(
                        input.coding(), new Dictionary(), Arrays.stream(counts).sum()))
                .toList();
        for (CodedColumn column : columns) {
            Vector vector = new Vector(column.dictionary);
            for (int block = 0, first = 0; block < counts.length; first += counts[block++]) {
                blocks.get(block).readColumn(vector, counts[block], column.coding);
                System.arraycopy(vector.codes, 0, column.codes, first, counts[block]);
            }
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

    /**
     * The distinct values, after a null.
     *
     * @param places takes each row's place among them. It has a further entry, which stays 0, for the row after the last.
     */
    public CodedColumn distinct(int[] places) {
        GroupIndex index = new GroupIndex(1);
        index.find(new long[][] {codes}, codes.length, null, places);
        CodedColumn distinct = new CodedColumn(coding, dictionary, index.size());
        Arrays.setAll(distinct.codes, place -> place == 0 ? Vector.NULL : index.code(place, 0));
        return distinct;
    }

    /** Fills a task's vector with some rows. */
    void read(long[] rows, Vector into, int count) {
        boolean hasNull = false;
        for (int row = 0; row < count; row++) {
            into.codes[row] = codes[(int) rows[row]];
            hasNull |= into.codes[row] == Vector.NULL;
        }
        into.hasNull = hasNull;
        if (coding.usesDictionary()) {
            into.translate(dictionary, count);
        }
    }

    Dictionary dictionary() {
        return dictionary;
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
        return coding.value(code(row), dictionary);
    }

    /** Compares the values of two rows. Null comes last. */
    public int compare(int left, int right) {
        return coding.compare(code(left), code(right), dictionary);
    }
}
