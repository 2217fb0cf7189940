package org.primecube.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.primecube.DataException;
import org.primecube.script.Name;

/**
 * What opening a source found out about its columns. A fault counts only once a model needs its column, so that a spoilt or
 * ambiguous column does not keep anyone from the others.
 */
public final class ColumnNotes {
    /** What a column is needed as. */
    public enum Need {
        ANY,
        NUMBERS,
        DATES
    }

    private static final String VALUELESS = "primecube.valueless";

    private final Map<List<Object>, String> messages = new HashMap<>();
    private final Supplier<Map<String, List<Object>>> samples;

    ColumnNotes() {
        this(Map::of);
    }

    /** @param samples is asked only once a sample is needed */
    ColumnNotes(Supplier<Map<String, List<Object>>> samples) {
        this.samples = new Once<>(() -> {
            Map<String, List<Object>> folded = new HashMap<>();
            samples.get().forEach((column, values) -> folded.put(Name.fold(column), new ArrayList<>(values)));
            return folded;
        });
    }

    void addSamples(String column, List<Object> values) {
        samples.get()
                .computeIfAbsent(Name.fold(column), absent -> new ArrayList<>())
                .addAll(values);
    }

    /** A few values that the column has, if any are known: integers and dates as Longs, and text as Strings. */
    public List<Object> samples(String column) {
        return samples.get().getOrDefault(Name.fold(column), List.of());
    }

    void add(String column, Need need, String message) {
        messages.putIfAbsent(List.of(Name.fold(column), need), message);
    }

    /** Throws the fault that keeps the column from serving this need. */
    public void check(String column, Need need) {
        for (Need tried : List.of(Need.ANY, need)) {
            String message = messages.get(List.of(Name.fold(column), tried));
            if (message != null) {
                throw new DataException(message);
            }
        }
    }

    /** Whether the column is text only because no value in it tells its type. The schema says so, since aggregates keep that. */
    public static boolean isValueless(StructField column) {
        return column.metadata().contains(VALUELESS);
    }

    static StructField valueless(String column) {
        return new StructField(
                column,
                DataTypes.StringType,
                true,
                new MetadataBuilder().putBoolean(VALUELESS, true).build());
    }
}
