package org.primecube.io.scan;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The rows of a split, with values as Spark holds them. */
public interface SplitRows extends Closeable {
    /** A format that we read ourselves. */
    interface Opener extends Serializable {
        SplitRows open(Split split, List<String> columns, Configuration configuration) throws IOException;
    }

    /** Puts the next row's value of each column at the column's place, where the file has one. False at the end. */
    boolean next(@Nullable Object[] values) throws IOException;
}
