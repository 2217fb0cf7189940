package org.primecube.io;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** The record batches of a piece of an Arrow IPC file. A stream has no index, so its first piece reads it all. */
final class ArrowBatches implements Closeable {
    static final String MAGIC = "ARROW1";

    private final Piece piece;
    private final BufferAllocator allocator = new RootAllocator();
    private final ArrowReader reader;
    private @Nullable Iterator<ArrowBlock> blocks;

    ArrowBatches(Piece piece, Configuration configuration) throws IOException {
        this.piece = piece;
        FSDataInputStream input = piece.open(configuration);
        boolean indexed = Arrays.equals(input.readNBytes(MAGIC.length()), MAGIC.getBytes(US_ASCII));
        input.seek(0);
        this.reader = indexed
                ? new ArrowFileReader(new HadoopChannel(input, piece.length()), allocator, codecs())
                : new ArrowStreamReader(new BufferedInputStream(input), allocator, codecs());
    }

    /** Only Spark 4.1 and later ship the codecs. */
    private static CompressionCodec.Factory codecs() {
        try {
            return (CompressionCodec.Factory) Class.forName("org.apache.arrow.compression.CommonsCompressionFactory")
                    .getField("INSTANCE")
                    .get(null);
        } catch (ReflectiveOperationException e) {
            return NoCompressionCodec.Factory.INSTANCE;
        }
    }

    /** Holds the batch that was loaded last. */
    VectorSchemaRoot root() throws IOException {
        return reader.getVectorSchemaRoot();
    }

    /** The vector that holds a column's values: its dictionary, where it has one. */
    FieldVector values(FieldVector column) throws IOException {
        Field field = column.getField();
        return field.getDictionary() == null
                ? column
                : reader.lookup(field.getDictionary().getId()).getVector();
    }

    boolean next() throws IOException {
        root();
        if (!(reader instanceof ArrowFileReader file)) {
            return piece.start() == 0 && reader.loadNextBatch();
        }
        if (blocks == null) {
            blocks = file.getRecordBlocks().stream()
                    .filter(block -> block.getOffset() >= piece.start() && block.getOffset() < piece.end())
                    .iterator();
        }
        return blocks.hasNext() && file.loadRecordBatch(blocks.next());
    }

    @Override
    public void close() throws IOException {
        reader.close();
        // After a fault Arrow may still hold buffers, and would hide the fault behind a complaint about them.
        if (allocator.getAllocatedMemory() == 0) {
            allocator.close();
        }
    }
}
