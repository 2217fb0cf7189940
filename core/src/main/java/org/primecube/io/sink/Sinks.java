package org.primecube.io.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.DefinitionException;
import org.primecube.io.Lazy;
import org.primecube.io.Locations;
import org.primecube.io.SessionTables;
import org.primecube.io.TableName;
import org.primecube.io.commit.Staging;
import org.primecube.io.listing.TableFolders;
import org.primecube.io.scan.TableFormat;
import org.primecube.io.sink.Destination.Shape;
import org.primecube.io.sink.WriteJob.Staged;
import org.primecube.script.Name;
import org.primecube.script.Script;

/** Writes results. A result replaces the one before it only when it is complete, and never replaces anything else. */
public final class Sinks {
    private final SparkSession spark;
    private final SourceGuard guard;
    private final Map<String, String> parameters;
    private final Lazy<Configuration> configuration;

    public Sinks(SparkSession spark, SourceGuard guard, Map<String, String> parameters) {
        this.spark = spark;
        this.guard = guard;
        this.parameters = Map.copyOf(parameters);
        this.configuration = new Lazy<>(() -> spark.sessionState().newHadoopConf());
    }

    public SparkSession spark() {
        return spark;
    }

    /**
     * Finds where a statement writes, and refuses a place that it must not. Changes nothing.
     *
     * @param partitions the result's columns for the levels of {@code partition by}
     */
    public Destination check(Script.Write write, List<String> partitions) {
        try {
            Destination destination = write.table().isEmpty() ? files(write, partitions) : table(write, partitions);
            guard.check(destination, configuration.get());
            TableName table = destination.table();
            if (table == null) {
                requireOutsideTables(destination);
                new FileSink(system(destination), destination).check();
            } else if (destination.route().byCatalog()) {
                new PluginTableSink(spark, system(destination), destination, table).check();
            } else {
                new SessionTableSink(spark, configuration.get(), destination, table).check();
            }
            return destination;
        } catch (IOException | IllegalArgumentException | AnalysisException e) {
            throw new DefinitionException(
                    write.position().describe("cannot write '" + write.path() + "': " + e.getMessage()), e);
        }
    }

    /** Writes a result, and returns the number of its rows. Files keep the rows' order. */
    public long write(Dataset<Row> rows, Destination destination) {
        TableName table = destination.table();
        try {
            if (table == null) {
                return stage(
                        destination, staging -> new WriteJob(configuration.get(), staging, destination).write(rows));
            }
            return destination.route().byCatalog()
                    ? new PluginTableSink(spark, system(destination), destination, table).write(rows)
                    : new SessionTableSink(spark, configuration.get(), destination, table).write(rows);
        } catch (IOException e) {
            throw failure(destination, e);
        } catch (AnalysisException e) {
            throw destination.refusal(e.getSimpleMessage());
        }
    }

    /** Writes a file that the driver has made. */
    public void write(String text, Destination destination) {
        try {
            stage(destination, staging -> {
                try (OutputStream output = system(destination).create(staging.output())) {
                    output.write(text.getBytes(UTF_8));
                }
                return new Staged(staging.output(), List.of(), 0);
            });
        } catch (IOException e) {
            throw failure(destination, e);
        }
    }

    private interface Maker {
        Staged make(Staging staging) throws IOException;
    }

    private long stage(Destination destination, Maker maker) throws IOException {
        FileSystem system = system(destination);
        try (Staging staging = Staging.begin(system, destination.path(), Staging.Repair.NONE)) {
            Staged staged = maker.make(staging);
            staging.inTurn(() -> new FileSink(system, destination).publish(staged, staging.swap()));
            return staged.rows();
        }
    }

    private Destination files(Script.Write write, List<String> partitions) throws IOException {
        WritePath written = new WritePath(write, parameters);
        Destination destination = new Destination(
                write, qualified(written.path()), new Layout(written.format(), partitions), written.shape(), null);
        if (destination.path().isRoot()) {
            throw destination.refusal("it is the root, and a result is made beside its path. Name a folder in it.");
        }
        if (destination.shape() == Shape.FILE && !partitions.isEmpty()) {
            throw destination.refusal("partitions are folders, and a path with an extension is one file."
                    + " Leave the extension out, and name the format after `as`.");
        }
        if (destination.shape() == Shape.FOLDER && destination.isReport()) {
            throw destination.refusal("a report is one file. End its name in .html.");
        }
        return destination;
    }

    private Destination table(Script.Write write, List<String> partitions) throws IOException {
        TableName table =
                TableName.resolve(spark, write.table().stream().map(Name::text).toList());
        Name named = write.format();
        Layout layout = new Layout(
                named == null || TableFormat.named(named).isPresent() ? Format.PARQUET : Format.named(named),
                partitions);
        if (!layout.format().isWrittenBySpark()) {
            throw write.position()
                    .error(
                            "a table is stored as parquet or orc, or as delta or iceberg. Write other formats to a path.");
        }
        if (!write.table().stream().allMatch(part -> part.text().matches("[\\p{L}\\p{N}_ -]+"))
                || (table.isInSessionCatalog() && !table.name().matches("\\w+"))) {
            throw write.position().error("name the table with letters, digits and underscores.");
        }
        TableRoute route = TableRoute.of(spark, configuration.get(), table, write);
        Path folder;
        if (route.byCatalog()) {
            // Without a folder of its own, this is only where the runs that write the table find each other.
            folder = route.folder()
                    .orElseGet(() -> Locations.child(
                            new Path(spark.conf().get("spark.sql.warehouse.dir")), Name.fold(table.toString())));
        } else {
            SessionTables tables = new SessionTables(spark);
            if (!tables.hasDatabase(table)) {
                throw write.position()
                        .error("there is no database or catalog '" + String.join(".", table.namespace())
                                + "'. Create it first.");
            }
            folder = tables.folder(table)
                    .filter(own -> layout.isPartitioned() && !write.replaceAll())
                    .orElse(tables.defaultFolder(table));
        }
        return new Destination(write, qualified(folder), layout, Shape.FOLDER, table, route);
    }

    /**
     * Refuses a path inside a table's folder. A file there could replace one of the table's, and the table's own cleanup would delete any
     * other.
     */
    private void requireOutsideTables(Destination destination) throws IOException {
        new TableFolders(system(destination)).owner(destination.path()).ifPresent(owner -> {
            throw destination.refusal("it is or lies in " + owner.kind() + ", '" + Locations.display(owner.folder())
                    + "'. Write somewhere else"
                    + (owner instanceof TableFolders.Lake ? ", or use `write table`." : "."));
        });
    }

    private Path qualified(Path path) throws IOException {
        return Locations.fileSystem(path, configuration.get()).makeQualified(path);
    }

    private FileSystem system(Destination destination) throws IOException {
        return Locations.fileSystem(destination.path(), configuration.get());
    }

    private static UncheckedIOException failure(Destination destination, IOException cause) {
        return new UncheckedIOException("cannot write '" + destination + "': " + cause.getMessage(), cause);
    }
}
