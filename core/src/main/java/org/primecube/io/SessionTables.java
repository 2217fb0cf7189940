package org.primecube.io;

import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import scala.Option;
import scala.PartialFunction;

/** What Spark's own catalog knows of a table's files. */
public record SessionTables(SparkSession spark) {
    /** A table's definition. It is empty where there is no such table, or the table is another catalog's. */
    public Optional<CatalogTable> definition(TableName table) {
        if (!hasDatabase(table) || !catalog().tableExists(identifier(table))) {
            return Optional.empty();
        }
        try {
            return Optional.of(catalog().getTableMetadata(identifier(table)));
        } catch (AnalysisException e) {
            // Another run has just renamed it.
            return Optional.empty();
        }
    }

    public boolean hasDatabase(TableName table) {
        return table.isInSessionCatalog()
                && table.namespace().size() == 1
                && catalog().databaseExists(table.namespace().get(0));
    }

    /** A table's folder. It is empty where there is no {@link #definition}, and for a view. */
    public Optional<Path> folder(TableName table) {
        return definition(table)
                .filter(definition -> definition.storage().locationUri().isDefined())
                .map(definition -> new Path(definition.location()));
    }

    /** Whether it is a Hive ACID table. */
    public boolean isTransactional(TableName table) {
        return definition(table)
                .<PartialFunction<String, String>>map(CatalogTable::properties)
                .map(properties -> properties.lift().apply("transactional"))
                .filter(value -> value.isDefined() && value.get().equalsIgnoreCase("true"))
                .isPresent();
    }

    /** Where a managed table of this name lies. */
    public Path defaultFolder(TableName table) {
        return new Path(catalog().defaultTablePath(identifier(table)));
    }

    private SessionCatalog catalog() {
        return spark.sessionState().catalog();
    }

    private static TableIdentifier identifier(TableName table) {
        return new TableIdentifier(table.name(), Option.apply(table.namespace().get(0)));
    }
}
