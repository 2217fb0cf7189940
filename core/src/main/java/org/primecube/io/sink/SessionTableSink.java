package org.primecube.io.sink;

import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.types.StructType;
import org.primecube.io.Locations;
import org.primecube.io.SessionTables;
import org.primecube.io.TableName;
import org.primecube.io.commit.CommitProtocol;
import org.primecube.io.commit.RunId;
import org.primecube.io.commit.Staging;
import org.primecube.io.commit.TableCommit;
import org.primecube.io.sink.WriteJob.Staged;
import org.primecube.script.Name;

/** A table of Spark's own catalog. Its files are staged as a folder's are, and only then does the catalog hear of them. */
final class SessionTableSink {
    private final SparkSession spark;
    private final Configuration configuration;
    private final FileSystem system;
    private final Destination destination;
    private final TableName table;
    private final SessionTables tables;

    SessionTableSink(SparkSession spark, Configuration configuration, Destination destination, TableName table)
            throws IOException {
        this.spark = spark;
        this.configuration = configuration;
        this.system = Locations.fileSystem(destination.path(), configuration);
        this.destination = destination;
        this.table = table;
        this.tables = new SessionTables(spark);
    }

    void check() throws IOException {
        Optional<CatalogTable> present = tables.definition(table);
        if (present.filter(definition -> definition.tableType().equals(CatalogTableType.VIEW()))
                .isPresent()) {
            throw destination.refusal("it is a view. Choose another name.");
        }
        if (tables.isTransactional(table)) {
            throw destination.refusal("it is a Hive ACID table, which Spark cannot write. Choose another name.");
        }
        if (present.isPresent() && destination.isPartial()) {
            requireSameLayout(present.get());
        } else if (isFolderTaken()) {
            new FileSink(system, destination).check();
        }
    }

    long write(Dataset<Row> rows) throws IOException {
        StructType schema = ColumnTypes.stored(rows, destination).schema();
        try (Staging staging = Staging.begin(system, destination.path(), this::repair)) {
            Staged staged = new WriteJob(configuration, staging, destination).write(rows);
            staging.inTurn(() -> {
                Optional<CatalogTable> present = tables.definition(table);
                if (present.isPresent() && destination.isPartial()) {
                    requireSameLayout(present.get());
                    requireSameColumns(present.get(), schema);
                    requireFilesInPlace();
                    staging.swap().replace(staged.result(), staged.partitions());
                    spark.catalog().recoverPartitions(table.sql());
                } else {
                    replace(staging, staged, schema);
                }
                spark.catalog().refreshTable(table.sql());
            });
            return staged.rows();
        }
    }

    private void replace(Staging staging, Staged staged, StructType schema) throws IOException {
        TableCommit commit = new TableCommit(spark, table, staging.run());
        // SQL would take a ${name} in a column's name for a variable.
        DataFrameWriter<Row> empty = spark.createDataFrame(List.<Row>of(), schema)
                .write()
                .format(destination.layout().format().extension())
                .partitionBy(destination.layout().partitions().toArray(String[]::new));
        if (isFolderTaken()) {
            empty.option("path", staging.scratch().toString())
                    .saveAsTable(commit.next().sql());
            spark.sql("alter table " + commit.next().sql() + " set location " + literal(destination.path()));
            new FileSink(system, destination).publish(staged, staging.swap());
        } else {
            empty.saveAsTable(commit.next().sql());
            Path folder = tables.folder(commit.next()).orElseThrow();
            system.delete(folder, true);
            CommitProtocol.move(system, staged.result(), folder);
        }
        if (destination.layout().isPartitioned()) {
            spark.catalog().recoverPartitions(commit.next().sql());
        }
        commit.replace();
    }

    /**
     * Whether the table's folder would stay where it is if the table were renamed. It is so for an external table there, and for what an
     * earlier process wrote into a catalog that it kept in memory. The result then replaces the folder, and is an external table.
     */
    private boolean isFolderTaken() throws IOException {
        return system.exists(destination.path())
                && tables.definition(table)
                        .filter(definition -> definition.tableType().equals(CatalogTableType.MANAGED()))
                        .isEmpty();
    }

    private void repair(RunId run) throws IOException {
        TableCommit commit = new TableCommit(spark, table, run);
        commit.clear();
        // A catalog in memory has forgotten these tables, but their folders are there.
        Path old = tables.defaultFolder(commit.old());
        FileSystem warehouse = Locations.fileSystem(old, configuration);
        if (warehouse.exists(old) && !warehouse.exists(tables.defaultFolder(table))) {
            CommitProtocol.move(warehouse, old, tables.defaultFolder(table));
        }
        warehouse.delete(old, true);
        warehouse.delete(tables.defaultFolder(commit.next()), true);
    }

    private void requireSameLayout(CatalogTable present) {
        Layout layout = destination.layout();
        if (present.provider().isEmpty()
                || !present.provider().get().equalsIgnoreCase(layout.format().extension())
                || present.bucketSpec().isDefined()
                || !List.of(present.partitionSchema().fieldNames()).equals(layout.partitions())) {
            throw destination.refusal("it is not a " + layout.format().extension() + " table that is partitioned by "
                    + String.join(", ", layout.partitions()) + " alone. Add `replace all` to replace all of it.");
        }
    }

    private void requireSameColumns(CatalogTable present, StructType schema) {
        if (!columns(present.schema()).equals(columns(schema))) {
            throw destination.refusal("it has the columns " + columns(present.schema()) + ", and the result has "
                    + columns(schema) + ". Add `replace all` to replace all of it.");
        }
    }

    /** Refuses a table with a partition that was added with a location of its own, since that partition would not be replaced. */
    private void requireFilesInPlace() {
        spark.catalog().refreshTable(table.sql());
        List<String> partitions = destination.layout().partitions();
        for (String file : spark.table(table.sql()).inputFiles()) {
            Path folder = new Path(URI.create(file)).getParent();
            boolean named = true;
            for (int depth = partitions.size() - 1; depth >= 0 && folder != null; depth--) {
                named &= folder.getName().startsWith(PartitionNames.prefix(partitions.get(depth)));
                folder = folder.getParent();
            }
            if (!named || folder == null || !system.makeQualified(folder).equals(destination.path())) {
                throw destination.refusal("its file '" + Locations.display(file)
                        + "' does not lie in a partition folder of the table. Add `replace all` to replace all of it.");
            }
        }
    }

    private static List<String> columns(StructType schema) {
        return Arrays.stream(schema.fields())
                .map(field -> Name.fold(field.name()) + " " + field.dataType().catalogString())
                .sorted()
                .toList();
    }

    static String literal(Path path) {
        return "'" + path.toString().replaceAll("[\\\\'{]", "\\\\$0") + "'";
    }
}
