package org.primecube.init;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_set;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** How far each column's values are found in each key, from one pass over the tables. Only counts reach the driver. */
final class Overlaps {
    /** Stands for a key that has every value. */
    private static final String ANY = "";

    /** Nulls are left out. */
    record Share(long values, long rows) {}

    private record Pair(String column, String key) {}

    private final Map<Pair, Share> shares = new HashMap<>();

    Overlaps(List<Table> tables, List<Field> keys) {
        Optional<Dataset<Row>> all = values(tables, Field::canBeKey);
        if (all.isEmpty()) {
            return;
        }
        Dataset<Row> counted =
                all.get().groupBy("field", "value").agg(count(lit(1)).as("rows"));
        Column any = array(lit(ANY));
        Dataset<Row> matched = values(tables, keys::contains)
                .map(rows -> rows.groupBy("value").agg(collect_set("field").as("keys")))
                .map(owners -> counted.join(owners, "value", "left")
                        .withColumn("key", explode(coalesce(concat(any, col("keys")), any))))
                .orElseGet(() -> counted.withColumn("key", lit(ANY)));
        matched.groupBy("field", "key")
                .agg(count(lit(1)), sum("rows"))
                .collectAsList()
                .forEach(row -> shares.put(
                        new Pair(row.getString(0), row.getString(1)), new Share(row.getLong(2), row.getLong(3))));
    }

    private static Optional<Dataset<Row>> values(List<Table> tables, Predicate<Field> wanted) {
        return tables.stream()
                .filter(table -> table.fields().stream().anyMatch(wanted))
                .map(table -> table.rows()
                        .select(explode(array(table.fields().stream()
                                        .filter(wanted)
                                        .map(field -> struct(
                                                lit(field.alias()).as("field"),
                                                field.text().as("value")))
                                        .toArray(Column[]::new)))
                                .as("entry"))
                        .select("entry.*")
                        .where(col("value").isNotNull()))
                .reduce(Dataset::union);
    }

    Share all(Field column) {
        return share(column, ANY);
    }

    Share found(Field column, Field key) {
        return share(column, key.alias());
    }

    private Share share(Field column, String key) {
        return shares.getOrDefault(new Pair(column.alias(), key), new Share(0, 0));
    }
}
