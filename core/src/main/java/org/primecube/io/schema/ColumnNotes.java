package org.primecube.io.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.primecube.DataException;
import org.primecube.io.Lazy;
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
    private static final String NOTATION = "primecube.notation";
    private static final String FAULT = "primecube.fault.";

    private final Map<List<Object>, String> messages = new HashMap<>();
    private final Map<String, String> notations = new HashMap<>();
    private final Supplier<Map<String, List<Object>>> samples;
    private BiConsumer<String, Need> further = (column, need) -> {};

    public ColumnNotes() {
        this(Map::of);
    }

    /** @param samples is asked only once a sample is needed */
    public ColumnNotes(Supplier<Map<String, List<Object>>> samples) {
        this.samples = new Lazy<>(() -> {
            Map<String, List<Object>> folded = new HashMap<>();
            samples.get().forEach((column, values) -> folded.put(Name.fold(column), new ArrayList<>(values)));
            return folded;
        });
    }

    public void addSamples(String column, List<Object> values) {
        samples.get()
                .computeIfAbsent(Name.fold(column), absent -> new ArrayList<>())
                .addAll(values);
    }

    public void dropSamples(String column) {
        samples.get().remove(Name.fold(column));
    }

    /** A few values that the column has, if any are known: integers and dates as Longs, and text as Strings. */
    public List<Object> samples(String column) {
        return samples.get().getOrDefault(Name.fold(column), List.of());
    }

    public void add(String column, Need need, String message) {
        messages.putIfAbsent(List.of(Name.fold(column), need), message);
    }

    public void addNotation(String column, String notation) {
        notations.put(Name.fold(column), notation);
    }

    /** The {@link org.primecube.io.infer.TextColumn#notation} of a text file's column. Another file may settle it, and so change what this one holds. */
    public String notation(String column) {
        return notations.getOrDefault(Name.fold(column), "");
    }

    /** The source's schema, with each column's notation and the needs that it cannot serve. */
    public StructType mark(StructType schema) {
        StructType marked = new StructType();
        for (StructField field : schema.fields()) {
            MetadataBuilder marks = new MetadataBuilder().withMetadata(field.metadata());
            if (!notation(field.name()).isEmpty()) {
                marks.putString(NOTATION, notation(field.name()));
            }
            Arrays.stream(Need.values())
                    .filter(need -> messages.containsKey(List.of(Name.fold(field.name()), need)))
                    .forEach(need -> marks.putBoolean(FAULT + need.name(), true));
            marked = marked.add(field.name(), field.dataType(), field.nullable(), marks.build());
        }
        return marked;
    }

    /** The notes that {@link #mark} has put in a schema. The source's own are asked for only to word a fault. */
    public static ColumnNotes ofMarked(StructType schema, Supplier<ColumnNotes> source) {
        ColumnNotes notes = new ColumnNotes();
        Map<String, Metadata> marks = new HashMap<>();
        for (StructField field : schema.fields()) {
            marks.put(Name.fold(field.name()), field.metadata());
            if (field.metadata().contains(NOTATION)) {
                notes.addNotation(field.name(), field.metadata().getString(NOTATION));
            }
        }
        notes.further = (column, need) -> {
            // A typed file's column with a fault is left out of the schema.
            Metadata own = marks.get(Name.fold(column));
            if (own == null || own.contains(FAULT + Need.ANY.name()) || own.contains(FAULT + need.name())) {
                source.get().check(column, need);
            }
        };
        return notes;
    }

    /** Throws the fault that keeps the column from serving this need. */
    public void check(String column, Need need) {
        for (Need tried : List.of(Need.ANY, need)) {
            String message = messages.get(List.of(Name.fold(column), tried));
            if (message != null) {
                throw new DataException(message);
            }
        }
        further.accept(column, need);
    }

    /** Whether the column is text only because no value in it tells its type. The schema says so, since aggregates keep that. */
    public static boolean isValueless(StructField column) {
        return column.metadata().contains(VALUELESS);
    }

    public static StructField valueless(String column) {
        return new StructField(
                column,
                DataTypes.StringType,
                true,
                new MetadataBuilder().putBoolean(VALUELESS, true).build());
    }
}
