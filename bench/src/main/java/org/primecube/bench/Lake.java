package org.primecube.bench;

import static org.apache.spark.sql.functions.col;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.TableAlreadyExistsException;

/** Copies of the event log as Delta and Iceberg tables, written by their connectors. */
final class Lake {
    static final Map<String, String> DELTA_SETTINGS = Map.of(
            "spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension",
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog",
            "spark.databricks.delta.snapshotPartitions",
                    String.valueOf(Runtime.getRuntime().availableProcessors()));

    static final Map<String, String> ICEBERG_SETTINGS =
            Map.of("spark.sql.extensions", "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions");

    private static final String CATALOG = "spark.sql.catalog.lake";

    private Lake() {}

    static void copyToDelta(SparkSession spark, Path log, Path table) {
        if (!Files.exists(table.resolve("_delta_log/00000000000000000000.json"))) {
            spark.read()
                    .parquet(log.toString())
                    .write()
                    .format("delta")
                    .partitionBy("day")
                    .save(table.toString());
        }
    }

    static void copyToIceberg(SparkSession spark, Path log, Path table) {
        if (Files.exists(table.resolve("metadata/version-hint.text"))) {
            return;
        }
        try {
            spark.read()
                    .parquet(log.toString())
                    .writeTo(icebergName(spark, table))
                    .using("iceberg")
                    .partitionedBy(col("day"))
                    // The log's files are whole days already, so they need no shuffle.
                    .tableProperty("write.distribution-mode", "none")
                    .create();
        } catch (TableAlreadyExistsException e) {
            throw new IllegalStateException(table + " is half written. Delete it.", e);
        }
    }

    /** The table's name in a catalog that this adds to the session. Reading an Iceberg table by its path would need Hive. */
    static String icebergName(SparkSession spark, Path table) {
        spark.conf().set(CATALOG, "org.apache.iceberg.spark.SparkCatalog");
        spark.conf().set(CATALOG + ".type", "hadoop");
        spark.conf().set(CATALOG + ".warehouse", String.valueOf(table.getParent()));
        return "lake.`" + table.getFileName() + "`";
    }
}
