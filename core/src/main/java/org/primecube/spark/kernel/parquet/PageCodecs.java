package org.primecube.spark.kernel.parquet;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Decompresses pages. Snappy and Zstandard take one step, where the streams of Parquet's own codecs would copy a page three times. */
record PageCodecs(CompressionCodecName codec, CompressionCodecFactory others) {
    /** @param reused takes the page if it has room */
    PageBytes decompress(PageBytes stored, int size, byte[] reused) throws IOException {
        if (codec == CompressionCodecName.UNCOMPRESSED || size == 0) {
            return copy(stored.take(size), reused);
        }
        byte[] page = PageBytes.withRoom(reused, size);
        if (decompressInto(stored, size, page) != size) {
            throw new IOException("a page is not as long as its header says");
        }
        return new PageBytes(page, 0, size);
    }

    static PageBytes copy(PageBytes stored, byte[] reused) {
        byte[] page = PageBytes.withRoom(reused, stored.length());
        System.arraycopy(stored.array(), stored.start(), page, 0, stored.length());
        return new PageBytes(page, 0, stored.length());
    }

    private long decompressInto(PageBytes stored, int size, byte[] page) throws IOException {
        if (codec == CompressionCodecName.SNAPPY) {
            // The native code trusts the length that the data gives.
            int length = Snappy.uncompressedLength(stored.array(), stored.start(), stored.length());
            return length == size
                    ? Snappy.uncompress(stored.array(), stored.start(), stored.length(), page, 0)
                    : length;
        }
        if (codec == CompressionCodecName.ZSTD) {
            try {
                return Zstd.decompressByteArray(page, 0, size, stored.array(), stored.start(), stored.length());
            } catch (ZstdException e) {
                throw new IOException(e.getMessage(), e);
            }
        }
        return others.getDecompressor(codec)
                .decompress(BytesInput.from(stored.array(), stored.start(), stored.length()), size)
                .toInputStream()
                .readNBytes(page, 0, size);
    }
}
