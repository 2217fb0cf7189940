package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import java.util.zip.CRC32;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.internal.column.columnindex.OffsetIndex;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;

/** Finds the pages of a column chunk by their headers, and reads those that are asked for. */
final class ChunkPages {
    /** A page may be this large whatever the footer says of its chunk, since some writers count wrongly. */
    private static final int PLAUSIBLE_BYTES = 64 << 20;

    /**
     * @param offset where the page's bytes are in the file, after the header
     * @param first its first row in the row group
     */
    record Page(PageHeader header, long offset, long first, int rows) {
        long end() {
            return first + rows;
        }
    }

    private final ParquetFileReader footer;
    private final ColumnChunkMetaData chunk;
    private final FileWindow window;
    private final boolean verify;
    private final long end;
    private boolean indexRead;

    /** Null where the file has none, or one that is at odds with itself or with the headers. */
    private @Nullable OffsetIndex index;

    /** Where the next header is, and the first row of its page. */
    private long offset;

    private long row;
    private int lastRows;

    ChunkPages(FileBytes file, ParquetFileReader footer, ColumnChunkMetaData chunk, int readAhead, boolean verify) {
        this.footer = footer;
        this.chunk = chunk;
        this.verify = verify;
        this.offset = chunk.getStartingPos();
        this.end = offset + chunk.getTotalSize();
        this.window = new FileWindow(file, end, readAhead);
    }

    /** The next page, which has no rows unless it is a data page. Data pages that end before {@code wanted} may be left out. */
    Page next(long wanted) throws IOException {
        if (lastRows > 0 && wanted - row >= lastRows && !window.holds(offset)) {
            jump(wanted);
        }
        if (offset >= end) {
            throw miscounted();
        }
        window.seek(offset);
        PageHeader header = Util.readPageHeader(window);
        int rows = rows(header);
        if (header.getCompressed_page_size() < 0
                || header.getUncompressed_page_size() < 0
                || Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size())
                        > Math.max(PLAUSIBLE_BYTES, Math.max(chunk.getTotalSize(), chunk.getTotalUncompressedSize()))) {
            throw new ParquetDecodingException("a page's header is damaged");
        }
        if (rows < 0 || rows > chunk.getValueCount() - row) {
            throw miscounted();
        }
        Page page = new Page(header, window.position(), row, rows);
        offset = page.offset() + header.getCompressed_page_size();
        row += rows;
        lastRows = rows;
        return page;
    }

    private static int rows(PageHeader header) {
        if (header.getType() == PageType.DATA_PAGE && header.isSetData_page_header()) {
            return header.getData_page_header().getNum_values();
        }
        if (header.getType() == PageType.DATA_PAGE_V2 && header.isSetData_page_header_v2()) {
            return header.getData_page_header_v2().getNum_values();
        }
        return 0;
    }

    /** Moves to the page that has a row, if the file has a sound index of pages. Spark reads all of a file whatever its index says. */
    private boolean jump(long wanted) throws IOException {
        if (!indexRead) {
            indexRead = true;
            OffsetIndex stored = footer.readOffsetIndex(chunk);
            index = stored != null && isGapless(stored) ? stored : null;
        }
        OffsetIndex pages = index;
        if (pages == null) {
            return false;
        }
        int current = pageOf(pages, row);
        if (pages.getFirstRowIndex(current) != row || pages.getOffset(current) != offset) {
            index = null;
            return false;
        }
        int target = pageOf(pages, wanted);
        if (target > current) {
            offset = pages.getOffset(target);
            row = pages.getFirstRowIndex(target);
        }
        return true;
    }

    /** Whether there are pages, and each starts where the one before ends. */
    private static boolean isGapless(OffsetIndex pages) {
        for (int page = 1; page < pages.getPageCount(); page++) {
            if (pages.getOffset(page) != pages.getOffset(page - 1) + pages.getCompressedPageSize(page - 1)) {
                return false;
            }
        }
        return pages.getPageCount() > 0;
    }

    private static int pageOf(OffsetIndex pages, long row) {
        int count = pages.getPageCount();
        int page = 0;
        for (int step = Integer.highestOneBit(count); step > 0; step >>= 1) {
            page += page + step < count && pages.getFirstRowIndex(page + step) <= row ? step : 0;
        }
        return page;
    }

    /**
     * Checks the headers' counts so far against the index, or else against the rest of the chunk. No checksum of a page covers its header, and
     * a wrong count would have given later rows the values of others.
     */
    void checkCounts() throws IOException {
        if (row > 0 && row < chunk.getValueCount() && !jump(row)) {
            while (row < chunk.getValueCount()) {
                next(row);
            }
        }
    }

    private static ParquetDecodingException miscounted() {
        return new ParquetDecodingException("a column's pages do not have as many values as its row group has rows");
    }

    /** A page as it is stored. The bytes are valid until the next call. */
    PageBytes read(Page page) throws IOException {
        window.seek(page.offset());
        PageBytes stored = window.take(page.header().getCompressed_page_size());
        if (verify && page.header().isSetCrc()) {
            CRC32 checksum = new CRC32();
            checksum.update(stored.array(), stored.start(), stored.length());
            if ((int) checksum.getValue() != page.header().getCrc()) {
                throw new ParquetDecodingException("could not verify page integrity, CRC checksum verification failed");
            }
        }
        return stored;
    }
}
