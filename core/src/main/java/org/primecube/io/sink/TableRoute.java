package org.primecube.io.sink;

import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.primecube.io.Locations;
import org.primecube.io.SessionTables;
import org.primecube.io.TableName;
import org.primecube.io.scan.TableFormat;
import org.primecube.script.Script;

/**
 * Who stores the rows of a table that is written.
 *
 * @param byCatalog whether a plugged-in catalog does. Otherwise we do, as files of Spark's own catalog.
 * @param format the lake format that the table has or gets
 * @param folder where a lake table lies, if that is known
 */
record TableRoute(boolean byCatalog, Optional<TableFormat> format, Optional<Path> folder) {
    static final TableRoute FILES = new TableRoute(false, Optional.empty(), Optional.empty());

    /** A lake table keeps its format. A new table has the one after {@code as}, or else its catalog's. */
    static TableRoute of(SparkSession spark, Configuration configuration, TableName table, Script.Write write)
            throws IOException {
        String implementation = table.implementation(spark);
        Optional<TableFormat> named = TableFormat.named(write.format());
        Optional<TableFormat> ofCatalog = formatOf(implementation);
        SessionTables session = new SessionTables(spark);
        Optional<Path> usual = session.hasDatabase(table)
                ? Optional.of(session.folder(table).orElseGet(() -> session.defaultFolder(table)))
                : Optional.empty();
        Optional<TableFormat> inFolder = usual.isEmpty()
                ? Optional.empty()
                : TableFormat.of(Locations.fileSystem(usual.get(), configuration), usual.get());
        if (implementation.isEmpty()) {
            Optional<TableFormat> needed = inFolder.or(() -> named);
            if (needed.isPresent()) {
                throw write.position()
                        .error("cannot write '" + table + "': " + needed.get() + " is written through its own catalog. "
                                + (needed.get().hasConnector()
                                        ? "Set spark.sql.catalog.spark_catalog to it, or name a table of such a catalog."
                                        : needed.get().connectorAdvice()));
            }
            return FILES;
        }
        Optional<TableDescription> present = TableDescription.of(spark, table);
        Optional<TableFormat> kept = present.flatMap(TableDescription::format).or(() -> inFolder);
        Optional<TableFormat> other = kept.or(() -> ofCatalog).filter(own -> named.isPresent() && own != named.get());
        if (other.isPresent()) {
            throw write.position()
                    .error("cannot write '" + table + "' as "
                            + named.orElseThrow().provider() + ": it " + (kept.isPresent() ? "is " : "would be ")
                            + other.get() + " in this catalog.");
        }
        if (kept.isEmpty() && ofCatalog.isPresent() && table.isInSessionCatalog()) {
            // Such a catalog leaves plain tables to Spark's own, and replaces one by dropping it first.
            boolean plain = present.isPresent()
                    || (usual.isPresent()
                            && Manifest.isIn(Locations.fileSystem(usual.get(), configuration), usual.get()));
            if (plain && named.isPresent()) {
                throw write.position()
                        .error("cannot write '" + table + "' as " + named.get().provider()
                                + ": it is there already, and is of another kind. Drop it, or choose another name.");
            }
            if (plain || (named.isEmpty() && write.format() != null)) {
                return FILES;
            }
        }
        Optional<TableFormat> format = kept.or(() -> named).or(() -> ofCatalog);
        return new TableRoute(
                true,
                format,
                present.flatMap(TableDescription::folder).or(() -> usual).filter(folder -> format.isPresent()));
    }

    private static Optional<TableFormat> formatOf(String catalogClass) {
        return catalogClass.startsWith("org.apache.spark.sql.delta.")
                ? Optional.of(TableFormat.DELTA)
                : Optional.of(TableFormat.ICEBERG).filter(unused -> catalogClass.startsWith("org.apache.iceberg."));
    }
}
