package org.primecube.spark;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.model.Level;
import org.primecube.plan.Aggregates;
import org.primecube.plan.Aggregation;

/** An aggregate that can be read. */
public interface StoredRows extends Aggregates.Entry {
    /** The columns that spell each level's members, then a column for each state, in the types of {@link StoredColumns}. */
    Dataset<Row> read(List<Level> levels, List<Aggregation> aggregations);

    /** The size of the files that are read. */
    long bytes();
}
