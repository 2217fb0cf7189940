package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.Vector;

/** One column of one row group, read a page at a time. */
final class ParquetChunk {
    private final PageReader pages;
    private final boolean optional;

    /** The definition level of a value. Below it, the value or a struct around it is null. */
    private final int depth;

    private final PlainValues plain;
    private final PlainValues entries;
    private final int entryCount;
    private final RleDecoder runs = new RleDecoder();

    /** The dictionary's entries as the codes of {@link #decodedFor}. */
    private long[] decoded = {};

    private int decodedBits = -1;
    private @Nullable Vector decodedFor;

    private boolean encoded;
    private int rows;
    private int position;

    /** In a page with nulls, each row's place among the values, or -1. */
    private int @Nullable [] places;

    private int[] present = {};

    ParquetChunk(ColumnDescriptor column, PageReader pages) throws IOException {
        this.pages = pages;
        this.depth = column.getMaxDefinitionLevel();
        this.optional = depth > 0;
        this.plain = new PlainValues(column.getPrimitiveType());
        this.entries = new PlainValues(column.getPrimitiveType());
        DictionaryPage dictionary = pages.readDictionaryPage();
        this.entryCount = dictionary == null ? 0 : dictionary.getDictionarySize();
        if (dictionary != null) {
            // The next page may be decompressed into the same array.
            PageBytes bytes = PageBytes.of(dictionary.getBytes());
            byte[] copy = Arrays.copyOfRange(bytes.array(), bytes.start(), bytes.end() + Long.BYTES);
            entries.load(new PageBytes(copy, 0, bytes.end() - bytes.start()), entryCount);
        }
    }

    /** Passes some rows, and says how many can then be read before the next page. There must be at least one left. */
    int skip(int count) throws IOException {
        position += count;
        while (position == rows) {
            load(pages.readPage());
        }
        return rows - position;
    }

    private void load(@Nullable DataPage page) throws IOException {
        if (page == null) {
            throw new ParquetDecodingException("a column has fewer values than its row group has rows");
        }
        rows = page.getValueCount();
        position = 0;
        if (page instanceof DataPageV2 second) {
            load(
                    second.getDataEncoding(),
                    optional ? PageBytes.of(second.getDefinitionLevels()) : null,
                    PageBytes.of(second.getData()));
            return;
        }
        DataPageV1 first = (DataPageV1) page;
        PageBytes bytes = PageBytes.of(first.getBytes());
        if (!optional) {
            load(first.getValueEncoding(), null, bytes);
        } else if (first.getDlEncoding() == Encoding.RLE) {
            int length = PageBytes.intAt(bytes.array(), bytes.start());
            PageBytes rest = bytes.drop(Integer.BYTES);
            load(first.getValueEncoding(), rest.take(length), rest.drop(length));
        } else {
            throw unlisted(first.getDlEncoding());
        }
    }

    private void load(Encoding encoding, @Nullable PageBytes levels, PageBytes values) {
        places = null;
        int count = levels == null ? rows : findNulls(levels);
        encoded = encoding.usesDictionary();
        if (!encoded && encoding != Encoding.PLAIN) {
            throw unlisted(encoding);
        }
        if (count > 0 && encoded) {
            runs.load(values.drop(1), values.array()[values.start()], count);
        } else if (count > 0) {
            plain.load(values, count);
        }
    }

    private static ParquetDecodingException unlisted(Encoding encoding) {
        return new ParquetDecodingException("a page has the encoding " + encoding + ", against what the footer says. "
                + "With spark.primecube.kernel=false, Spark's own reader is used");
    }

    /** Returns how many rows are not null. */
    private int findNulls(PageBytes levels) {
        runs.load(levels, Integer.SIZE - Integer.numberOfLeadingZeros(depth), rows);
        if (runs.isAll(depth)) {
            return rows;
        }
        int[] numbered = IntStream.range(0, rows).toArray();
        long[] defined = new long[rows];
        runs.read(0, numbered, rows, LongStream.rangeClosed(0, depth).toArray(), defined);
        int count = 0;
        for (int row = 0; row < rows; row++) {
            numbered[row] = defined[row] < depth ? -1 : count++;
        }
        places = count == rows ? null : numbered;
        return count;
    }

    void read(int[] wanted, int count, Vector into) {
        int[] numbered = places;
        into.hasNull = false;
        if (numbered == null) {
            readValues(position, wanted, count, into);
            return;
        }
        if (present.length < count) {
            present = new int[count];
        }
        int found = 0;
        for (int index = 0; index < count; index++) {
            present[found] = numbered[position + wanted[index]];
            found += present[found] < 0 ? 0 : 1;
        }
        into.hasNull = found < count;
        readValues(0, present, found, into);
        for (int index = count - 1; index >= 0; index--) {
            into.codes[index] = numbered[position + wanted[index]] < 0 ? Vector.NULL : into.codes[--found];
        }
    }

    private void readValues(int first, int[] wanted, int count, Vector into) {
        if (!encoded) {
            plain.read(first, wanted, count, into);
            return;
        }
        if (!into.equals(decodedFor)) {
            decodeEntries(into);
        }
        runs.read(first, wanted, count, decoded, into.codes);
        into.bits = decodedBits;
    }

    /** A text's code is its place in the dictionary of the vector that it is read into. */
    private void decodeEntries(Vector reader) {
        Vector all = new Vector(reader.dictionary);
        decoded = all.reserve(entryCount);
        entries.read(0, IntStream.range(0, entryCount).toArray(), entryCount, all);
        all.checkLongs(entryCount);
        decodedBits = all.bits;
        decodedFor = reader;
    }
}
