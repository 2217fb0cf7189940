package org.primecube.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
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
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.functions;
import org.apache.spark.util.Utils;
import org.primecube.script.Name;

/** A table of a catalog that is plugged into Spark, such as Iceberg's or a database's. The catalog stores the rows. */
record PluginTableSink(SparkSession spark, FileSystem system, Destination destination, TableName table) {
    /** The catalog would replace whatever partitions the table has, and all its rows if it has none. */
    void check() throws AnalysisException {
        if (!replacesPartitions()) {
            return;
        }
        List<String> wanted = destination.layout().partitions();
        Set<String> present = spark.catalog().listColumns(table.sql()).collectAsList().stream()
                .filter(column -> column.isPartition())
                .map(column -> Name.fold(column.name()))
                .collect(Collectors.toSet());
        if (!present.equals(wanted.stream().map(Name::fold).collect(Collectors.toSet()))) {
            throw destination.refusal("it is not partitioned by " + String.join(", ", wanted)
                    + " alone. Add `replace all` to replace all of it.");
        }
    }

    long write(Dataset<Row> given) throws IOException, AnalysisException {
        check();
        Counted counted = Counted.of(ColumnTypes.stored(given, destination));
        if (replacesPartitions()) {
            counted.rows().writeTo(table.sql()).overwritePartitions();
        } else if (replacesInOneStep()) {
            writer(counted.rows(), table).createOrReplace();
        } else {
            try (Staging staging =
                    Staging.begin(system, destination.path(), run -> new TableSwap(spark, table, run).clear())) {
                TableSwap swap = new TableSwap(spark, table, staging.run());
                writer(counted.rows(), swap.next()).create();
                staging.inTurn(swap::replace);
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
        return destination.namesFormat()
                ? writer.using(destination.layout().format().extension())
                : writer;
    }

    /** By reflection, since the method's return type differs between Spark 3.5 and 4. */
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
