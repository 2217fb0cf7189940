package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageType;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** One column of one row group. A page is read and decompressed when the first of its rows is asked for, and not at all if none is. */
final class ParquetChunk {
    private static final class Slot {
        final ChunkPages.Page page;

        @Nullable
        PageValues values;

        Slot(ChunkPages.Page page) {
            this.page = page;
        }
    }

    private final ColumnDescriptor column;
    private final LongCodec codec;
    private final ChunkPages pages;
    private final PageCodecs codecs;

    /** The pages that have been found and that the batch has not passed. A batch may read a column more than once. */
    private final List<Slot> current = new ArrayList<>();

    private final Deque<PageValues> spare = new ArrayDeque<>();
    private @Nullable ChunkDictionary dictionary;

    /** The rows and values of a batch in a page other than its first. */
    private int[] laterRows = {};

    private @Nullable Vector later;

    ParquetChunk(ColumnDescriptor column, LongCodec codec, ChunkPages pages, PageCodecs codecs) {
        this.column = column;
        this.codec = codec;
        this.pages = pages;
        this.codecs = codecs;
    }

    /**
     * Reads the row group's rows {@code first + rows[i]}.
     *
     * @param first the batch's first row, which never goes back
     */
    void read(long first, int[] rows, int count, boolean wide, Vector into) throws IOException {
        while (!current.isEmpty() && current.get(0).page.end() <= first) {
            PageValues passed = current.remove(0).values;
            if (passed != null) {
                spare.push(passed);
            }
        }
        into.hasNull = false;
        for (int done = 0, place = 0; done < count; place++) {
            Slot slot = place < current.size() ? current.get(place) : find(first);
            int stop = Rows.indexOf(rows, done, count, slot.page.end() - first);
            int offset = (int) (first - slot.page.first());
            if (stop > done && done == 0) {
                values(slot).read(offset, rows, stop, wide, into);
            } else if (stop > done) {
                append(values(slot), offset, rows, done, stop - done, wide, into);
            }
            done = stop;
        }
    }

    /** Finds the next page that ends after this row. */
    private Slot find(long row) throws IOException {
        while (true) {
            ChunkPages.Page page = pages.next(row);
            if (page.header().getType() == PageType.DICTIONARY_PAGE) {
                loadDictionary(page);
            } else if (page.rows() > 0 && page.end() > row) {
                Slot slot = new Slot(page);
                current.add(slot);
                return slot;
            }
        }
    }

    private void loadDictionary(ChunkPages.Page page) throws IOException {
        if (dictionary != null || !page.header().isSetDictionary_page_header()) {
            throw new ParquetDecodingException("a page's header is damaged");
        }
        DictionaryPageHeader header = page.header().getDictionary_page_header();
        if (header.getEncoding() != Encoding.PLAIN && header.getEncoding() != Encoding.PLAIN_DICTIONARY) {
            throw PageValues.unlisted(header.getEncoding());
        }
        PageBytes entries = codecs.decompress(pages.read(page), page.header().getUncompressed_page_size(), new byte[0]);
        dictionary = new ChunkDictionary(column.getPrimitiveType(), codec, entries, header.getNum_values());
    }

    private PageValues values(Slot slot) throws IOException {
        PageValues values = slot.values;
        if (values == null) {
            values = spare.isEmpty() ? new PageValues(column, codec, codecs) : spare.pop();
            values.load(slot.page, pages.read(slot.page), dictionary);
            slot.values = values;
        }
        return values;
    }

    private void append(PageValues values, int offset, int[] rows, int done, int count, boolean wide, Vector into) {
        Vector part = later != null && later.dictionary.equals(into.dictionary) ? later : new Vector(into.dictionary);
        later = part;
        laterRows = laterRows.length < count ? new int[count] : laterRows;
        System.arraycopy(rows, done, laterRows, 0, count);
        part.reserve(count);
        part.reserveHighs(wide ? count : 0);
        values.read(offset, laterRows, count, wide, part);
        System.arraycopy(part.codes, 0, into.codes, done, count);
        if (wide) {
            System.arraycopy(part.highs, 0, into.highs, done, count);
        }
        into.hasNull |= part.hasNull;
        into.bits = into.bits < 0 || part.bits < 0 ? -1 : Math.max(into.bits, part.bits);
    }

    /** Must be called after the last read, and before its values count for anything. */
    void finish() throws IOException {
        pages.checkCounts();
    }
}
