package org.primecube.io.commit;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.primecube.io.SessionTables;
import org.primecube.io.TableName;

/** Replaces a table by two renames. Spark's own overwrite would drop it before the first new row is computed. */
public record TableCommit(SparkSession spark, TableName table, RunId run) {
    /** The name under which the run makes the next table. */
    public TableName next() {
        return table.withSuffix("_primecube_new_" + run.unique());
    }

    public TableName old() {
        return table.withSuffix("_primecube_old_" + run.unique());
    }

    /** Puts the next table in the old one's place. The caller must be inside {@link Staging#inTurn}. */
    public void replace() {
        if (exists(table)) {
            rename(table, old());
        }
        rename(next(), table);
        // Later, clear could take another run's moment between its renames for ours.
        drop(old());
    }

    /** Puts the old table back if the run ended between the renames, and drops what it has left. */
    public void clear() {
        if (exists(old()) && !exists(table)) {
            rename(old(), table);
        }
        drop(old());
        drop(next());
    }

    private void drop(TableName name) {
        spark.sql("drop table if exists " + name.sql());
    }

    private boolean exists(TableName name) {
        return spark.catalog().tableExists(name.sql());
    }

    private void rename(TableName from, TableName to) {
        spark.sql("alter table " + from.sql() + " rename to " + to.sqlWithinCatalog());
        // The catalog in memory moves a table's folder, but may leave its partitions pointing into the folder of the
        // old name.
        if (spark.conf().get("spark.sql.catalogImplementation").equals("in-memory")
                && new SessionTables(spark)
                        .definition(to)
                        .filter(moved -> moved.tableType().equals(CatalogTableType.MANAGED())
                                && moved.partitionSchema().size() > 0)
                        .isPresent()) {
            spark.sql("msck repair table " + to.sql() + " sync partitions");
        }
    }
}
