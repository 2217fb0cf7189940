package org.primecube.io.columnar;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.StoredColumn;
import org.primecube.io.schema.StoredSchema;

/** A format whose files state their own types. */
interface TypedFormat extends Serializable {
    /**
     * What a file says of itself.
     *
     * @param rows their number, or an estimate of it
     * @param samples as for {@link org.primecube.io.schema.ColumnNotes#samples}
     */
    record Footer(StoredSchema schema, long rows, Map<String, List<Object>> samples) implements Serializable {}

    /** Samples need only be taken from the {@code sampled} files. */
    Footer footer(Split file, List<Split> sampled, Configuration configuration) throws IOException;

    /** Our own reading of some columns. It covers the same rows of the file as Spark's reading of that split does. */
    SplitRows rows(Split split, List<StoredColumn> columns, Configuration configuration) throws IOException;

    /** Spark's reader of the format, where it has one. */
    Optional<FileFormat> sparkFormat();
}
