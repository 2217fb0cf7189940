package org.primecube.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.StructType;

/** A format whose files state their own types. */
interface TypedFormat extends Serializable {
    /**
     * What a file says of itself.
     *
     * @param unreadable for each column that is left out of the schema, its type
     * @param rows -1 where they were not counted
     * @param samples as for {@link ColumnNotes#samples}
     */
    record Footer(StructType schema, Map<String, String> unreadable, long rows, Map<String, List<Object>> samples)
            implements Serializable {
        Footer(StructType schema, Map<String, String> unreadable, long rows) {
            this(schema, unreadable, rows, Map.of());
        }
    }

    /** The rows need only be counted in the {@code counted} files, since that costs more. */
    Footer footer(Piece file, List<Piece> counted, Configuration configuration) throws IOException;
}
