package org.primecube.io;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.DefinitionException;
import org.primecube.model.Source;
import org.primecube.script.Name;
import org.primecube.script.Secrets;

/** A lake table that a source names by its path. */
record LakeTable(TableFormat format, FileSystem system, Path path) {
    private static final String ICEBERG_CATALOG = "spark.sql.catalog.default_iceberg";
    private static final Pattern NUMBERED_METADATA = Pattern.compile("v\\d+\\..*");

    /** Empty where the path is for files. Those may still turn out to lie in a table: see {@link TableFolders}. */
    static Optional<LakeTable> find(Source source, String location, Workers workers) throws IOException {
        FileSystem system = Locations.fileSystem(Locations.parse(location), workers.configuration());
        Name named = source.format();
        Optional<TableFormat> declared = TableFormat.named(named);
        if (declared.isEmpty() && named != null && !SourceFormat.named(named).isTyped()) {
            return Optional.empty();
        }
        List<FileStatus> matches = SourceFiles.matches(system, location);
        if (matches.size() == 1 && matches.get(0).isDirectory()) {
            Path folder = matches.get(0).getPath();
            // One folder may be a table of two formats.
            if (declared.isPresent() && declared.get().isAt(system, folder)) {
                return Optional.of(new LakeTable(declared.get(), system, folder));
            }
            Optional<TableFormat> found = TableFormat.of(system, folder);
            if (found.isPresent() && declared.isPresent()) {
                throw source.position()
                        .error("'" + Locations.display(folder) + "' is " + found.get() + ", and not " + declared.get()
                                + ".");
            }
            if (found.isPresent()) {
                return Optional.of(new LakeTable(found.get(), system, folder));
            }
        }
        if (matches.size() == 1
                && matches.get(0).getPath().getName().endsWith(".metadata.json")
                && declared.equals(Optional.of(TableFormat.ICEBERG))) {
            return Optional.of(
                    new LakeTable(TableFormat.ICEBERG, system, matches.get(0).getPath()));
        }
        if (declared.isEmpty()) {
            return Optional.empty();
        }
        // The listing says what is missing, or which table the path lies in.
        new FileLister(source, system, workers.spark().sessionState().conf()).list(location, workers::warn);
        throw source.position()
                .error("'" + Locations.display(Locations.unescape(location)) + "' is not the folder of "
                        + declared.get() + ".");
    }

    Dataset<Row> read(SparkSession spark, Source source) throws IOException {
        if (!format.hasConnector()) {
            throw refusal(source, "is " + format + ", whose files alone are not its rows. " + format.connectorAdvice());
        }
        if (!source.types().isEmpty()) {
            throw refusal(source, "is " + format + ", which states its own types. Leave `types` out.");
        }
        for (String option : source.options().keySet()) {
            if (ListingOptions.isOne(option)) {
                throw refusal(source, "is " + format + ", which chooses its own files. Leave " + option + " out.");
            }
        }
        if (format == TableFormat.ICEBERG) {
            requireVersionInFolder(source);
            provideCatalog(spark);
        }
        try {
            return spark.read()
                    .format(format.provider())
                    .options(source.options())
                    .load(path.toString());
        } catch (Exception | LinkageError e) {
            // Each connector has its own exceptions, and one for another Spark fails to link.
            throw new DefinitionException(
                    source.position()
                            .describe(Secrets.hide("cannot read '" + Locations.display(path) + "' as " + format + ": "
                                    + TableSources.firstLine(e))),
                    e);
        }
    }

    /** The newest metadata file of a catalog's table may be that of a commit which failed. */
    private void requireVersionInFolder(Source source) throws IOException {
        if (system.getFileStatus(path).isDirectory()
                && !TableFormat.holds(system, Locations.child(path, "metadata"), NUMBERED_METADATA)) {
            throw refusal(
                    source,
                    "is " + format + " whose current version only its catalog knows. Write the source as"
                            + " {table: catalog.database.name}, or as {path: .../metadata/NAME.metadata.json, format: iceberg}.");
        }
    }

    /** Iceberg loads a path through a default catalog. The one that it would set up needs Hive's classes. */
    private static void provideCatalog(SparkSession spark) {
        synchronized (LakeTable.class) {
            if (!spark.conf().contains(ICEBERG_CATALOG)
                    && !TableFormat.isLoadable("org.apache.hadoop.hive.conf.HiveConf")) {
                spark.conf().set(ICEBERG_CATALOG + ".type", "hadoop");
                spark.conf().set(ICEBERG_CATALOG + ".warehouse", spark.conf().get("spark.sql.warehouse.dir"));
                spark.conf().set(ICEBERG_CATALOG + ".cache-enabled", "false");
                spark.conf().set(ICEBERG_CATALOG, "org.apache.iceberg.spark.SparkCatalog");
            }
        }
    }

    private DefinitionException refusal(Source source, String reason) {
        return source.position().error("'" + Locations.display(path) + "' " + reason);
    }
}
