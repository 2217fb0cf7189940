package org.primecube.io.source;

import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.primecube.io.Lazy;
import org.primecube.io.columnar.DatasetSamples;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.schema.ColumnNotes;

/** Sources that come as a Dataset: a caller's, a catalog's, a database's or a connector's. */
final class DatasetTables {
    /** Spark gives a plan of unknown size, and most joins, more bytes than this. */
    private static final int LARGEST_KNOWN_BITS = 44;

    private static final int LEAST_BYTES_A_ROW = 4;

    private DatasetTables() {}

    /** A table of which only Spark's statistics are known. */
    static SourceTable of(Dataset<Row> given) {
        Dataset<Row> rows = CharPadding.trimmed(given);
        return new SourceTable(
                rows,
                new Lazy<>(rows::count)::get,
                new Lazy<>(() -> {
                    // Optimizing a Delta table's plan takes a job, which its size does not need.
                    Statistics statistics = rows.queryExecution().analyzed() instanceof LogicalRelation relation
                            ? relation.computeStats()
                            : rows.queryExecution().optimizedPlan().stats();
                    BigInteger bytes = statistics.sizeInBytes().bigInteger();
                    return statistics.rowCount().isDefined()
                            ? OptionalLong.of(statistics.rowCount().get().longValue())
                            : bytes.bitLength() > LARGEST_KNOWN_BITS
                                    ? OptionalLong.empty()
                                    : OptionalLong.of(bytes.longValue() / LEAST_BYTES_A_ROW);
                }),
                Optional.empty(),
                new ColumnNotes(() -> DatasetSamples.of(rows)));
    }
}
