package org.primecube.spark.kernel.parquet;

import java.util.Objects;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.Dictionary;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** The dictionary page of a column chunk. While few rows have been read, only their entries are decoded; after that, all are at once. */
final class ChunkDictionary {
    /** All entries are decoded once there has been a row for every so many. */
    private static final int ENTRIES_A_ROW = 4;

    private final PlainValues entries;
    private final int size;
    private final boolean texts;
    private int[] numbers = {};
    private long rowsRead;
    private long @Nullable [] decoded;
    private int bits;

    /** A text's code is its place in the dictionary of the vector that it is read into. */
    private @Nullable Dictionary decodedFor;

    ChunkDictionary(PrimitiveType type, LongCodec codec, PageBytes page, int size) {
        if (size < 0 || size > page.length()) {
            throw new ParquetDecodingException("a page is cut short");
        }
        this.entries = new PlainValues(type, codec);
        this.size = size;
        this.texts = codec.usesDictionary();
        entries.load(page, size);
    }

    /** Reads the entries whose numbers are at {@code first + rows[i]}. */
    void read(RleDecoder runs, int first, int[] rows, int count, Vector into) {
        if (texts && !into.dictionary.equals(decodedFor)) {
            decodedFor = into.dictionary;
            decoded = null;
            rowsRead = 0;
        }
        rowsRead += count;
        if (decoded == null && rowsRead * ENTRIES_A_ROW >= size) {
            Vector all = new Vector(into.dictionary);
            all.codes = new long[size];
            entries.read(0, Rows.upTo(size), size, true, all);
            all.checkLongs(size);
            bits = all.bits;
            decoded = all.codes;
        }
        if (decoded == null) {
            entries.read(0, numbers(runs, first, rows, count), count, false, into);
        } else {
            runs.read(first, rows, count, decoded, into.codes);
            into.bits = bits;
        }
    }

    void readWide(RleDecoder runs, int first, int[] rows, int count, Vector into) {
        entries.readWide(0, numbers(runs, first, rows, count), count, into);
    }

    private int[] numbers(RleDecoder runs, int first, int[] rows, int count) {
        if (numbers.length < count) {
            numbers = new int[count];
        }
        runs.read(first, rows, count, numbers);
        for (int index = 0; index < count; index++) {
            Objects.checkIndex(numbers[index], size);
        }
        return numbers;
    }
}
