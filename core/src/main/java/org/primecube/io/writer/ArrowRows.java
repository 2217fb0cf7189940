package org.primecube.io.writer;

import java.io.IOException;
import java.util.Iterator;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** Rows as a stream of Arrow record batches. */
public final class ArrowRows extends ArrowReader {
    private final StructType schema;
    private final Iterator<Row> rows;

    public ArrowRows(StructType schema, Iterator<Row> rows, BufferAllocator allocator) {
        super(allocator);
        this.schema = schema;
        this.rows = rows;
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        ArrowBatch batch = new ArrowBatch(getVectorSchemaRoot());
        while (!batch.isFull() && rows.hasNext()) {
            batch.add(rows.next());
        }
        batch.finish();
        return !batch.isEmpty();
    }

    /** Always 0, since no stream of bytes lies behind these rows. */
    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    protected void closeReadSource() {}

    @Override
    protected Schema readSchema() {
        return ArrowBatch.schema(schema);
    }
}
