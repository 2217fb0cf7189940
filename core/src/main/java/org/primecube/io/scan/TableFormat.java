package org.primecube.io.scan;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Locations;
import org.primecube.script.Name;

/** The formats of lake tables. Such a table's folder also holds old versions and deleted rows, so only its connector can read it. */
public enum TableFormat {
    DELTA("a Delta", "_delta_log", "org.apache.spark.sql.delta.sources.DeltaDataSource"),
    HUDI("a Hudi", ".hoodie", "org.apache.hudi.DefaultSource"),
    PAIMON("a Paimon", "schema", "org.apache.paimon.spark.SparkSource"),
    ICEBERG("an Iceberg", "metadata", "org.apache.iceberg.spark.source.IcebergSource");

    private static final Pattern ICEBERG_METADATA =
            Pattern.compile("(v\\d+|\\d+-[-0-9a-f]+)(\\.gz)?\\.metadata\\.json(\\.gz)?");
    private static final Pattern PAIMON_SCHEMA = Pattern.compile("schema-\\d+");

    private final String title;
    private final String metadataFolder;
    private final String connector;

    TableFormat(String title, String metadataFolder, String connector) {
        this.title = title;
        this.metadataFolder = metadataFolder;
        this.connector = connector;
    }

    public static Optional<TableFormat> named(@Nullable String name) {
        return Arrays.stream(values())
                .filter(format -> format.name().equalsIgnoreCase(name))
                .findFirst();
    }

    public static Optional<TableFormat> named(@Nullable Name name) {
        return name == null ? Optional.empty() : named(name.text());
    }

    /** The format of the table whose own folder this is. */
    public static Optional<TableFormat> of(FileSystem system, Path folder) throws IOException {
        for (TableFormat format : values()) {
            if (format.isAt(system, folder)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }

    /** Whether a folder with a subfolder of this name may be a table. */
    public static boolean isMetadataFolder(String name) {
        return Arrays.stream(values()).anyMatch(format -> format.metadataFolder.equals(name));
    }

    public boolean isAt(FileSystem system, Path folder) throws IOException {
        Path metadata = Locations.child(folder, metadataFolder);
        if (SourceFiles.status(system, metadata).filter(FileStatus::isDirectory).isEmpty()) {
            return false;
        }
        return switch (this) {
            case DELTA, HUDI -> true;
            case PAIMON -> holds(system, metadata, PAIMON_SCHEMA);
            case ICEBERG -> holds(system, metadata, ICEBERG_METADATA);
        };
    }

    public static boolean holds(FileSystem system, Path folder, Pattern name) throws IOException {
        return system.listStatus(folder, file -> name.matcher(file.getName()).matches()).length > 0;
    }

    /** Whether Spark can load the connector. */
    public boolean hasConnector() {
        return isLoadable(connector);
    }

    public static boolean isLoadable(String className) {
        return Utils.getContextOrSparkClassLoader().getResource(className.replace('.', '/') + ".class") != null;
    }

    /** Spark's name for the data source. */
    public String provider() {
        return Name.fold(name());
    }

    /** The sentence that says how to get the connector for this Spark. */
    public String connectorAdvice() {
        String spark = org.apache.spark.package$.MODULE$.SPARK_VERSION().replaceFirst("^(\\d+\\.\\d+).*", "$1");
        String scala = scala();
        String coordinates = switch (this) {
            case DELTA -> "io.delta:delta-spark_" + (spark.startsWith("3.") ? "" : spark + "_") + scala;
            case HUDI -> "org.apache.hudi:hudi-spark" + spark + "-bundle_" + scala;
            case PAIMON -> "org.apache.paimon:paimon-spark-" + spark + "_" + scala;
            case ICEBERG -> "org.apache.iceberg:iceberg-spark-runtime-" + spark + "_" + scala;
        };
        return "Add its connector with --packages " + coordinates + ":VERSION, or with --jars.";
    }

    private static String scala() {
        return scala.util.Properties.versionNumberString().replaceFirst("^(\\d+\\.\\d+).*", "$1");
    }

    /** The format's name with its article: "a Delta table". */
    @Override
    public String toString() {
        return title + " table";
    }
}
