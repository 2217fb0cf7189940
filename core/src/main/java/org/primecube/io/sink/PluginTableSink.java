package org.primecube.io.sink;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.CreateTableWriter;
import org.apache.spark.sql.DataFrameWriterV2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.Utils;
import org.primecube.io.TableName;
import org.primecube.io.commit.Staging;
import org.primecube.io.commit.TableCommit;
import org.primecube.io.scan.TableFormat;
import org.primecube.script.Name;

/** A table of a catalog that is plugged into Spark, such as Delta's, Iceberg's or a database's. The catalog stores the rows. */
record PluginTableSink(SparkSession spark, FileSystem system, Destination destination, TableName table) {
    /**
     * Refuses a write of some partitions that would lose others. The catalog would replace whatever partitions the table has, and all its
     * rows if it has none.
     */
    void check() throws AnalysisException {
        if (is(TableFormat.DELTA) && destination.layout().format() != Format.PARQUET) {
            throw destination.refusal("it is a Delta table, whose files are Parquet. Leave `as` out.");
        }
        if (!replacesPartitions()) {
            return;
        }
        List<String> wanted = destination.layout().partitions();
        Set<String> present = TableDescription.of(spark, table).stream()
                .flatMap(description -> description.partitions().stream())
                .map(Name::fold)
                .collect(Collectors.toSet());
        if (!present.equals(wanted.stream().map(Name::fold).collect(Collectors.toSet()))) {
            throw destination.refusal("it is not partitioned by " + String.join(", ", wanted)
                    + " alone. Add `replace all` to replace all of it.");
        }
        if (is(TableFormat.ICEBERG) && hasFilesOfEarlierSpec()) {
            throw destination.refusal("some of its files are partitioned in an earlier way, and their rows would stay."
                    + " Rewrite them, or add `replace all` to replace all of it.");
        }
    }

    private boolean is(TableFormat format) {
        return destination.route().format().equals(Optional.of(format));
    }

    /**
     * Whether an Iceberg table has files of an earlier partition spec. This goes by reflection, since Iceberg is no dependency, and its SQL
     * does not tell the current spec.
     */
    private boolean hasFilesOfEarlierSpec() {
        try {
            ClassLoader loader = Utils.getContextOrSparkClassLoader();
            Object loaded = Class.forName("org.apache.iceberg.spark.Spark3Util", true, loader)
                    .getMethod("loadIcebergTable", SparkSession.class, String.class)
                    .invoke(null, spark, table.sql());
            Object spec = Class.forName("org.apache.iceberg.Table", true, loader)
                    .getMethod("spec")
                    .invoke(loaded);
            Object current = spec.getClass().getMethod("specId").invoke(spec);
            return !spark.table(table.sql() + ".data_files")
                    .where(functions.col("spec_id").notEqual(current))
                    .isEmpty();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot get a table's partition spec from this version of Iceberg", e);
        }
    }

    /**
     * Refuses a result whose columns the table cannot hold. Spark would round each value to the table's type, and Delta fill a missing
     * column with nulls.
     */
    private void requireFittingColumns(StructType result) {
        StructType present = spark.table(table.sql()).schema();
        boolean fit = present.size() == result.size()
                && Arrays.stream(result.fields())
                        .allMatch(field -> Arrays.stream(present.fields())
                                .anyMatch(own -> own.name().equalsIgnoreCase(field.name())
                                        && holds(own.dataType(), field.dataType())));
        if (!fit) {
            throw destination.refusal("it has the columns " + present.toDDL() + ", and the result has " + result.toDDL()
                    + ". Add `replace all` to replace all of it.");
        }
    }

    private static boolean holds(DataType column, DataType value) {
        return column.catalogString().equals(value.catalogString())
                || (Cast.canUpCast(value, column) && !(column instanceof FloatType || column instanceof DoubleType));
    }

    /** Registers a Delta table that an earlier process wrote. A catalog in memory has forgotten the table, but its folder is there. */
    private void takeUpFolder() throws IOException {
        if (is(TableFormat.DELTA)
                && !spark.catalog().tableExists(table.sql())
                && TableFormat.DELTA.isAt(system, destination.path())) {
            spark.sql("create table " + table.sql() + " using delta location "
                    + SessionTableSink.literal(destination.path()));
        }
    }

    long write(Dataset<Row> given) throws IOException, AnalysisException {
        takeUpFolder();
        check();
        Counted counted = Counted.of(ColumnTypes.stored(given, destination));
        if (replacesPartitions()) {
            if (destination.route().format().isPresent()) {
                requireFittingColumns(counted.rows().schema());
            }
            counted.rows().writeTo(table.sql()).overwritePartitions();
        } else if (replacesInOneStep()) {
            writer(counted.rows(), table).createOrReplace();
        } else {
            try (Staging staging =
                    Staging.begin(system, destination.path(), run -> new TableCommit(spark, table, run).clear())) {
                TableCommit commit = new TableCommit(spark, table, staging.run());
                writer(counted.rows(), commit.next()).create();
                staging.inTurn(commit::replace);
            }
        }
        return counted.count();
    }

    private boolean replacesPartitions() {
        return destination.isPartial() && spark.catalog().tableExists(table.sql());
    }

    private boolean replacesInOneStep() throws IOException {
        try {
            return StagingTableCatalog.class.isAssignableFrom(
                    Class.forName(table.implementation(spark), false, Utils.getContextOrSparkClassLoader()));
        } catch (ClassNotFoundException e) {
            throw new IOException("the class of its catalog, " + e.getMessage() + ", is not on the class path", e);
        }
    }

    private CreateTableWriter<Row> writer(Dataset<Row> rows, TableName name) {
        CreateTableWriter<Row> writer = rows.writeTo(name.sql());
        if (destination.layout().isPartitioned()) {
            Column[] columns = destination.layout().partitions().stream()
                    .map(column -> functions.col(TableName.quoted(column)))
                    .toArray(Column[]::new);
            writer = partitioned(rows.writeTo(name.sql()), columns);
        }
        Optional<TableFormat> format = destination.route().format();
        if (is(TableFormat.DELTA)
                && Arrays.stream(rows.columns()).anyMatch(column -> column.matches("(?s).*[ ,;{}()\\n\\t=].*"))) {
            // Delta takes such names, which a pivot can give, only with column mapping.
            writer = writer.tableProperty("delta.columnMapping.mode", "name");
        }
        if (is(TableFormat.ICEBERG) && destination.namesFormat()) {
            writer = writer.tableProperty(
                    "write.format.default", destination.layout().format().extension());
        }
        if (format.isPresent()) {
            return writer.using(format.get().provider());
        }
        return destination.namesFormat()
                ? writer.using(destination.layout().format().extension())
                : writer;
    }

    /** Sets the writer's partitions by reflection, since the method's return type differs between Spark 3.5 and 4. */
    @SuppressWarnings("unchecked")
    private static CreateTableWriter<Row> partitioned(DataFrameWriterV2<Row> writer, Column[] columns) {
        try {
            return (CreateTableWriter<Row>) DataFrameWriterV2.class
                    .getMethod("partitionedBy", Column.class, Column[].class)
                    .invoke(writer, columns[0], Arrays.copyOfRange(columns, 1, columns.length));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot partition a table in this version of Spark", e);
        }
    }
}
