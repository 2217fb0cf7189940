package org.primecube.spark.source;

import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.io.scan.SourceTable;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;

/** Stored tables that tell a script all it asks about a dimension, so that the dimension's own source need not be read. */
public interface StoredMembers {
    StoredMembers NONE = new StoredMembers() {};

    /** What stands for a dimension's table, as {@link org.primecube.spark.StoredColumns#digest} makes it. */
    default Optional<SourceTable> digest(Dimension dimension) {
        return Optional.empty();
    }

    /** For a dimension of fact columns: each level's value and then each order column, in every combination that the facts have. */
    default Optional<Dataset<Row>> combinations(Dimension dimension, CubeSchema cube) {
        return Optional.empty();
    }
}
