package org.primecube.init;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The functional dependencies between single columns, from one pass over every row. Only counts reach the driver.
 *
 * <p>Each row is filed under each of its values. A value determines another column where the least and the greatest hash of that column
 * agree in its rows. Null is a value of the determined column, and determines nothing, which is the model's rule for gaps.
 */
final class Profile {
    /** The work for each row grows with the square of this. */
    static final int MOST_FIELDS = 100;

    private static final String TRUTH = "(?i)^(?:true|false|t|f|yes|no|y|n|0|1)$";
    private static final int FIRST_CONFLICT = 8;

    /**
     * One column. Nulls count in {@code coincidence} only.
     *
     * @param repeated how many of its values are on several rows
     * @param coincidence the chance that two rows agree in it
     * @param flag whether it says only yes or no
     * @param longest the length of its longest value
     */
    record Counts(long rows, long distinct, long repeated, double coincidence, boolean flag, int longest) {}

    private final List<Field> fields;
    private final Map<String, Integer> places = new HashMap<>();
    private final Counts[] counts;
    private final long[][] conflicts;
    private long rows;

    /** Of the first {@link #MOST_FIELDS} fields. */
    Profile(Dataset<Row> table, List<Field> wanted) {
        this.fields = wanted.stream().limit(MOST_FIELDS).toList();
        this.counts = new Counts[fields.size()];
        this.conflicts = new long[fields.size()][fields.size()];
        Arrays.fill(counts, new Counts(0, 0, 0, 1, false, 0));
        fields.forEach(field -> places.put(field.alias(), places.size()));
        if (!fields.isEmpty()) {
            perColumn(perValue(table)).collectAsList().forEach(this::take);
        }
    }

    private Profile(Profile original, List<Field> renamed) {
        this.fields = renamed.stream().limit(MOST_FIELDS).toList();
        this.counts = original.counts;
        this.conflicts = original.conflicts;
        this.rows = original.rows;
        places.putAll(original.places);
    }

    /** The same, for the same columns under other phrases. */
    Profile meaning(List<Field> renamed) {
        return new Profile(this, renamed);
    }

    private Dataset<Row> perValue(Dataset<Row> table) {
        List<Column> filed = new ArrayList<>(List.of(
                col("weight"),
                array(fields.stream().map(Field::text).toArray(Column[]::new)).as("texts")));
        List<Column> conflicting = new ArrayList<>();
        for (Field field : fields) {
            filed.add(xxhash64(field.column()).as(field.alias()));
            conflicting.add(min(field.column()).notEqual(max(field.column())).as(field.alias()));
        }
        return table.groupBy(fields.stream().map(Field::column).toArray(Column[]::new))
                .agg(count(lit(1)).as("weight"))
                .select(filed.toArray(Column[]::new))
                .select(col("*"), posexplode(col("texts")).as(new String[] {"place", "value"}))
                .groupBy("place", "value")
                .agg(sum("weight").as("rows"), conflicting.toArray(Column[]::new));
    }

    private Dataset<Row> perColumn(Dataset<Row> values) {
        Column value = col("value");
        Column size = col("rows");
        List<Column> totals = new ArrayList<>(List.of(
                sum(when(value.isNotNull(), size).otherwise(0)),
                count(value),
                count(when(size.gt(1), value)),
                sum(size.cast("double").multiply(size.minus(1))),
                count(when(value.rlike(TRUTH), value)),
                max(when(value.isNotNull(), length(value)).otherwise(0))));
        fields.forEach(field -> totals.add(count(when(field.column(), value))));
        return values.groupBy("place").agg(sum(size), totals.toArray(Column[]::new));
    }

    private void take(Row row) {
        int place = row.getInt(0);
        rows = row.getLong(1);
        long distinct = row.getLong(3);
        counts[place] = new Counts(
                row.getLong(2),
                distinct,
                row.getLong(4),
                rows < 2 ? 1 : row.getDouble(5) / rows / (rows - 1),
                distinct > 0 && row.getLong(6) == distinct,
                row.getInt(7));
        for (int other = 0; other < fields.size(); other++) {
            conflicts[place][other] = row.getLong(FIRST_CONFLICT + other);
        }
    }

    List<Field> fields() {
        return fields;
    }

    long rows() {
        return rows;
    }

    Counts of(Field field) {
        return counts[place(field)];
    }

    /** How many values of {@code lower} come with several of {@code upper}. */
    long conflicts(Field lower, Field upper) {
        return conflicts[place(lower)][place(upper)];
    }

    boolean determines(Field lower, Field upper) {
        return conflicts(lower, upper) == 0;
    }

    /** Rows that repeat exactly are harmless. */
    boolean isKey(Field field) {
        return field.canBeKey()
                && 2 * of(field).rows() > rows
                && fields.stream().allMatch(other -> determines(field, other));
    }

    private int place(Field field) {
        return requireNonNull(places.get(field.alias()));
    }
}
