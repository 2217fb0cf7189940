package org.primecube.spark.source;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.model.Level;
import org.primecube.plan.ir.Aggregates;
import org.primecube.plan.ir.Aggregation;

/** A stored aggregate that is current and can be read. */
public interface StoredRows extends Aggregates.Entry {
    /** The columns of each level's path, then a column for each state, in the types of {@link org.primecube.spark.StoredColumns}. */
    Dataset<Row> read(List<Level> levels, List<Aggregation> aggregations);

    /** The size of the files that are read. */
    long bytes();
}
