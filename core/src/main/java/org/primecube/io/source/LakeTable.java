package org.primecube.io.source;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.DefinitionException;
import org.primecube.io.Locations;
import org.primecube.io.StructFields;
import org.primecube.io.listing.FileLister;
import org.primecube.io.listing.ListingOptions;
import org.primecube.io.scan.SourceFiles;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.TableFormat;
import org.primecube.io.scan.Workers;
import org.primecube.model.Source;
import org.primecube.script.Name;
import org.primecube.script.Secrets;

/** A lake table that a source names by its path. */
record LakeTable(TableFormat format, FileSystem system, Path path) {
    private static final String ICEBERG_CATALOG = "spark.sql.catalog.default_iceberg";
    private static final Pattern ICEBERG_VERSION = Pattern.compile("v(\\d{1,18})(\\.gz)?\\.metadata\\.json(\\.gz)?");
    private static final Pattern DELTA_COMMIT = Pattern.compile("00(\\d{18})\\.json");
    private static final Pattern DELTA_VERSIONS = Pattern.compile("(?i)(version|timestamp)AsOf|readChange(Feed|Data)");
    private static final int REASON_LINES = 4;

    /**
     * The lake table at a path, or nothing where the path is for files. Those may still turn out to lie in a table: see
     * {@link org.primecube.io.listing.TableFolders}.
     */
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
        Path loaded = path;
        if (format == TableFormat.ICEBERG) {
            loaded = currentMetadata(source);
            provideCatalog(spark);
        }
        DataFrameReader reader = spark.read().format(format.provider()).options(source.options());
        if (format == TableFormat.DELTA
                && source.options().keySet().stream().noneMatch(DELTA_VERSIONS.asMatchPredicate())) {
            // Delta would give each pass over the facts the version that is then the newest.
            newest("_delta_log", DELTA_COMMIT).ifPresent(commit -> reader.option("versionAsOf", commit.getKey()));
        }
        try {
            return StructFields.flatten(reader.load(loaded.toString()));
        } catch (Exception | LinkageError e) {
            // Each connector has its own exceptions, and one for another Spark fails to link.
            String reason =
                    e.toString().lines().limit(REASON_LINES).map(String::strip).collect(joining(" "));
            throw new DefinitionException(
                    source.position()
                            .describe(Secrets.hide("cannot read '" + Locations.display(path) + "' as " + format + ": "
                                    + (e instanceof LinkageError
                                            ? "is its connector for another Spark? " + reason
                                            : reason.replaceFirst("^[\\w.$]+: ", "")))),
                    e);
        }
    }

    /**
     * The file of the table's current version, so that all passes over the facts read the same one. Where a catalog keeps the table, the
     * files have other names, and the newest may be that of a commit which failed.
     */
    private Path currentMetadata(Source source) throws IOException {
        if (system.getFileStatus(path).isFile()) {
            return path;
        }
        return newest("metadata", ICEBERG_VERSION)
                .map(Map.Entry::getValue)
                .orElseThrow(
                        () -> refusal(
                                source,
                                "is " + format + " whose current version only its catalog knows. Write the source as"
                                        + " {table: catalog.database.name}, or as {path: .../metadata/NAME.metadata.json, format: iceberg}."));
    }

    /** The file of a subfolder with the greatest number, which is the first group of its name. */
    private Optional<Map.Entry<Long, Path>> newest(String folder, Pattern name) throws IOException {
        TreeMap<Long, Path> numbered = new TreeMap<>();
        for (FileStatus file : system.listStatus(Locations.child(path, folder))) {
            Matcher match = name.matcher(file.getPath().getName());
            if (match.matches()) {
                numbered.put(Long.parseLong(match.group(1)), file.getPath());
            }
        }
        return Optional.ofNullable(numbered.lastEntry());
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
