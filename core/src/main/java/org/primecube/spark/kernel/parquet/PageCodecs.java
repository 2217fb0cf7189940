package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/**
 * Parquet's own codecs, except that a Snappy page is decompressed in one step, into an array that the column's next page uses again. Hadoop's
 * streams would copy it three times.
 */
record PageCodecs(CompressionCodecFactory others) implements CompressionCodecFactory {
    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        return others.getCompressor(codec);
    }

    /** Makes a decompressor with an array of its own. Parquet asks for one for each column chunk. */
    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return codec == CompressionCodecName.SNAPPY ? new SnappyPages(others) : others.getDecompressor(codec);
    }

    @Override
    public void release() {
        others.release();
    }

    private static final class SnappyPages implements BytesInputDecompressor {
        private final CompressionCodecFactory others;
        private byte[] page = {};

        SnappyPages(CompressionCodecFactory others) {
            this.others = others;
        }

        @Override
        public BytesInput decompress(BytesInput compressed, int size) throws IOException {
            if (size == 0) {
                return BytesInput.from(new byte[0]);
            }
            PageBytes bytes = PageBytes.of(compressed);
            int length = bytes.end() - bytes.start();
            // The native code trusts the length that the data gives.
            if (Snappy.uncompressedLength(bytes.array(), bytes.start(), length) != size) {
                throw new IOException("a page is not as long as its header says");
            }
            if (page.length - Long.BYTES < size) {
                page = new byte[Math.addExact(size, size / 8 + Long.BYTES)];
            }
            Snappy.uncompress(bytes.array(), bytes.start(), length, page, 0);
            return BytesInput.from(ByteBuffer.wrap(page, 0, size));
        }

        @Override
        public void decompress(ByteBuffer input, int length, ByteBuffer output, int size) throws IOException {
            others.getDecompressor(CompressionCodecName.SNAPPY).decompress(input, length, output, size);
        }

        @Override
        public void release() {
            page = new byte[0];
        }
    }
}
