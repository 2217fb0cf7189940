package org.primecube.io.text;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;

/** Rows of cells. A cell is a String, which is empty for no value, or a BigDecimal where the file says that it is a number. */
interface Grid extends Closeable {
    /** The next row, which the caller may change, or null at the end. */
    @Nullable
    List<Object> next() throws IOException;

    /** Where the row that was read last starts, counted from 1. At the end, the line after the last. */
    long line();

    /** What stands before the number of a line in a message: {@code sales.csv, line}. */
    String origin();

    /** An error in the row that was read last. */
    default DataException error(String message) {
        return new DataException(origin() + " " + line() + ": " + message);
    }
}
