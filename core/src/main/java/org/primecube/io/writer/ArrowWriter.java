package org.primecube.io.writer;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** An Arrow IPC file. */
public final class ArrowWriter implements RowWriter {
    private final BufferAllocator allocator = new RootAllocator();
    private final VectorSchemaRoot root;
    private final ArrowFileWriter file;
    private ArrowBatch batch;

    public ArrowWriter(OutputStream output, StructType schema) {
        this.root = VectorSchemaRoot.create(ArrowBatch.schema(schema), allocator);
        this.file = new ArrowFileWriter(root, null, Channels.newChannel(output));
        this.batch = new ArrowBatch(root);
    }

    @Override
    public void write(Row row) throws IOException {
        batch.add(row);
        if (batch.isFull()) {
            flush();
        }
    }

    @Override
    public void finish() throws IOException {
        if (!batch.isEmpty()) {
            flush();
        }
        file.end();
    }

    @Override
    public void close() {
        root.close();
        allocator.close();
    }

    private void flush() throws IOException {
        batch.finish();
        file.writeBatch();
        batch = new ArrowBatch(root);
    }
}
