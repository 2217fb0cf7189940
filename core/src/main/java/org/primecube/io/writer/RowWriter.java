package org.primecube.io.writer;

import java.io.IOException;
import org.apache.spark.sql.Row;

/** Writes one file of one format to a stream, which stays the caller's to close. */
public interface RowWriter extends AutoCloseable {
    /** The row may have further values after those of the file's columns. */
    void write(Row row) throws IOException;

    /** Completes the file. */
    void finish() throws IOException;

    @Override
    default void close() {}
}
