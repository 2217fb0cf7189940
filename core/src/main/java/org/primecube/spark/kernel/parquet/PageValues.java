package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageType;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** A data page once it is decompressed. The object and its arrays serve one page after another. */
final class PageValues {
    private static final long[] BOOLEANS = {0, 1};

    private final PageCodecs codecs;
    private final boolean booleans;

    /** The definition level of a value. Below it, the value or a struct around it is null. */
    private final int depth;

    private final PlainValues plain;
    private final RleDecoder runs = new RleDecoder();
    private final NullMask nulls = new NullMask();
    private byte[] buffer = {};
    private int[] places = {};
    private boolean hasNull;

    /** Null unless the page is encoded with it. */
    private @Nullable ChunkDictionary dictionary;

    PageValues(ColumnDescriptor column, LongCodec codec, PageCodecs codecs) {
        this.codecs = codecs;
        this.booleans = codec.form() == LongCodec.Form.BOOLEAN;
        this.depth = column.getMaxDefinitionLevel();
        this.plain = new PlainValues(column.getPrimitiveType(), codec);
    }

    void load(ChunkPages.Page page, PageBytes stored, @Nullable ChunkDictionary entries) throws IOException {
        int size = page.header().getUncompressed_page_size();
        if (page.header().getType() == PageType.DATA_PAGE_V2) {
            DataPageHeaderV2 header = page.header().getData_page_header_v2();
            PageBytes levels = stored.drop(header.getRepetition_levels_byte_length());
            PageBytes data = levels.drop(header.getDefinition_levels_byte_length());
            int count = findNulls(levels.take(header.getDefinition_levels_byte_length()), page.rows());
            PageBytes values = header.isIs_compressed()
                    ? codecs.decompress(data, Math.max(0, size - (data.start() - stored.start())), buffer)
                    : PageCodecs.copy(data, buffer);
            load(header.getEncoding(), values, count, entries);
            return;
        }
        DataPageHeader header = page.header().getData_page_header();
        PageBytes bytes = codecs.decompress(stored, size, buffer);
        if (depth > 0 && header.getDefinition_level_encoding() != Encoding.RLE) {
            throw unlisted(header.getDefinition_level_encoding());
        }
        PageBytes levels = depth > 0 ? bytes.counted() : bytes.take(0);
        load(header.getEncoding(), bytes.drop(levels.end() - bytes.start()), findNulls(levels, page.rows()), entries);
    }

    private void load(Encoding encoding, PageBytes values, int count, @Nullable ChunkDictionary entries) {
        buffer = values.array();
        dictionary = null;
        if (count == 0) {
            return;
        }
        if (booleans && encoding == Encoding.RLE) {
            runs.load(values.counted(), 1, count);
        } else if (booleans && encoding == Encoding.PLAIN) {
            runs.loadBits(values, count);
        } else if (encoding == Encoding.PLAIN) {
            plain.load(values, count);
        } else if (booleans || (encoding != Encoding.PLAIN_DICTIONARY && encoding != Encoding.RLE_DICTIONARY)) {
            throw unlisted(encoding);
        } else if (entries == null) {
            throw new ParquetDecodingException("a column lacks its dictionary");
        } else {
            dictionary = entries;
            runs.load(values.drop(1), values.array()[values.start()], count);
        }
    }

    static ParquetDecodingException unlisted(Encoding encoding) {
        return new ParquetDecodingException("a page has the encoding " + encoding + ", against what the footer says. "
                + "With spark.primecube.kernel=false, Spark's own reader is used");
    }

    /** Returns how many rows are not null. */
    private int findNulls(PageBytes levels, int rows) {
        int count = rows;
        if (depth > 0) {
            runs.load(levels, Integer.SIZE - Integer.numberOfLeadingZeros(depth), rows);
            count = runs.isAll(depth) ? rows : nulls.load(runs, depth, rows);
        }
        hasNull = count < rows;
        return count;
    }

    /** Reads the page's rows {@code first + rows[i]}, of which there is at least one. */
    void read(int first, int[] rows, int count, boolean wide, Vector into) {
        into.bits = -1;
        int found = count;
        if (!hasNull) {
            readValues(first, rows, count, wide, into);
        } else if (Rows.areAdjacent(rows, count)) {
            int start = nulls.rank(first + rows[0]);
            found = nulls.rank(first + rows[0] + count) - start;
            readValues(start, Rows.upTo(found), found, wide, into);
        } else {
            places = places.length < count ? new int[count] : places;
            found = nulls.places(first, rows, count, places);
            readValues(0, places, found, wide, into);
        }
        into.hasNull = found < count;
        if (found < count) {
            nulls.spread(first, rows, count, into.codes, found);
            if (wide) {
                nulls.spread(first, rows, count, into.highs, found);
            }
        }
    }

    private void readValues(int first, int[] rows, int count, boolean wide, Vector into) {
        if (count == 0) {
            return;
        }
        if (booleans) {
            runs.read(first, rows, count, BOOLEANS, into.codes);
            into.bits = 1;
        } else if (dictionary == null && wide) {
            plain.readWide(first, rows, count, into);
        } else if (dictionary == null) {
            plain.read(first, rows, count, Rows.areAdjacent(rows, count), into);
        } else if (wide) {
            dictionary.readWide(runs, first, rows, count, into);
        } else {
            dictionary.read(runs, first, rows, count, into);
        }
    }
}
