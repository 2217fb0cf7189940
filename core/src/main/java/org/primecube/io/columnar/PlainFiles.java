package org.primecube.io.columnar;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.orc.OrcFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.primecube.io.scan.PruningIndex;

/**
 * Tells the relations whose rows are just those of their files. Connectors extend Spark's formats and indexes with deleted rows and renamed
 * columns, so a subclass counts only where it is known to do neither.
 */
public final class PlainFiles {
    /** Spark's own file indexes. They go by name, since the last has another package in Spark 4.1. */
    private static final Set<String> INDEXES = Set.of("InMemoryFileIndex", "CatalogFileIndex", "MetadataLogFileIndex");

    private static final String DELTA = "org.apache.spark.sql.delta.DeltaParquetFileFormat";

    private PlainFiles() {}

    /** The typed files of a Dataset that is nothing else. */
    public static Optional<HadoopFsRelation> of(Dataset<Row> rows) {
        return rows.queryExecution().optimizedPlan() instanceof LogicalRelation logical
                        && logical.relation() instanceof HadoopFsRelation files
                        && (isParquet(files) || has(files, OrcFileFormat.class) || has(files, TypedFileFormat.class))
                ? Optional.of(files)
                : Optional.empty();
    }

    public static boolean isParquet(HadoopFsRelation files) {
        return has(files, ParquetFileFormat.class)
                || isPlainDelta(files.fileFormat())
                || (files.fileFormat() instanceof TypedFileFormat typed && typed.isPlainParquet());
    }

    /**
     * Whether a format is Delta's, for a table that any reader of the protocol's first version may read. Deletion vectors, renamed columns and
     * widened types all ask for a later one, so the files that the connector chooses are just the table's rows.
     */
    private static boolean isPlainDelta(FileFormat format) {
        if (!format.getClass().getName().equals(DELTA)) {
            return false;
        }
        try {
            Object protocol = format.getClass().getMethod("protocol").invoke(format);
            return Objects.equals(
                            protocol.getClass().getMethod("minReaderVersion").invoke(protocol), 1)
                    && Objects.equals(format.getClass().getMethod("isCDCRead").invoke(format), false);
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    private static boolean has(HadoopFsRelation files, Class<?> format) {
        Class<?> index = files.location().getClass();
        return files.fileFormat().getClass().equals(format)
                && (index.equals(PruningIndex.class)
                        || (index.getName().startsWith("org.apache.spark.sql.execution.")
                                && INDEXES.contains(index.getSimpleName())));
    }
}
