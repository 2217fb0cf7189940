package org.primecube.store;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.primecube.model.Level;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Grain;
import org.primecube.script.Name;
import org.primecube.spark.StoredColumns;
import org.primecube.store.Manifest.Column;

/** A table that the model, as it is now, wants stored. */
record Layout(String name, Grain grain, List<Aggregation> aggregations) {
    /** The columns of a level's path. Their names are for people: they are found by their signatures. */
    static List<Column> columns(Level level, StoredColumns types, Signatures signatures) {
        List<Column> columns = new ArrayList<>();
        List<Level> path = StoredColumns.storedLevels(level);
        String signature = signatures.level(level);
        for (DataType type : types.types(level)) {
            columns.add(new Column(
                    path.get(columns.size()).heading(), type.catalogString(), signature + "." + columns.size()));
        }
        return columns;
    }

    List<Column> columns(StoredColumns types, Signatures signatures) {
        List<Column> columns = new ArrayList<>();
        grain.levels().forEach(level -> columns.addAll(columns(level, types, signatures)));
        for (Aggregation aggregation : aggregations) {
            columns.add(new Column(
                    aggregation.function().name() + "_" + aggregation.argument().name(),
                    StoredColumns.type(aggregation).catalogString(),
                    signatures.state(aggregation)));
        }
        List<Column> named = new ArrayList<>();
        for (Column column : columns) {
            named.add(new Column(
                    "c" + named.size() + "_" + Name.fold(column.name()).replaceAll("[^a-z0-9]+", "_"),
                    column.type(),
                    column.signature()));
        }
        return named;
    }
}
