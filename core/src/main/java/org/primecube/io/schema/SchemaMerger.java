package org.primecube.io.schema;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.io.infer.DateOrder;
import org.primecube.io.infer.TextDates;
import org.primecube.io.schema.ColumnNotes.Need;
import org.primecube.script.Name;

/** Merges the schemas of all the files of a source, so that each column has a type that holds the values of every file. */
public final class SchemaMerger {
    private static final int MOST_DIGITS = 38;
    private static final List<DataType> INTEGERS =
            List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);
    private static final List<Integer> INTEGER_DIGITS = List.of(3, 5, 10, 19);
    private static final List<DataType> FLOATS = List.of(DataTypes.FloatType, DataTypes.DoubleType);
    private static final List<DataType> LOCAL_TIMES = List.of(DataTypes.DateType, DataTypes.TimestampNTZType);

    /**
     * A column, and the file that gave it its type.
     *
     * @param type null where it cannot be read
     * @param allNull whether no file so far has a value in it
     */
    private record Found(String name, @Nullable DataType type, String file, boolean allNull) {}

    private final Map<String, Found> columns = new LinkedHashMap<>();
    private final ColumnNotes notes = new ColumnNotes();
    private final Map<String, DataType> declared;

    /** @param declared the source's {@code types}, by folded name */
    public SchemaMerger(Map<String, DataType> declared) {
        this.declared = declared;
    }

    public void add(StoredSchema schema, String file) {
        schema.unreadable()
                .forEach((name, type) -> refuse(
                        name,
                        "the column '" + name + "' of " + file + " is " + type
                                + ", which cannot be read. Write it as a number, text, date or timestamp."));
        Map<String, String> own = new LinkedHashMap<>();
        for (StoredColumn column : schema.columns()) {
            String name = column.name();
            String twin = own.put(Name.fold(name), name);
            if (twin != null) {
                refuse(
                        name,
                        file + " has the columns '" + twin + "' and '" + name
                                + "', and names are case-insensitive. Rename one.");
            }
            add(column, file);
        }
    }

    private void add(StoredColumn column, String file) {
        String name = column.name();
        DataType own = declared(column);
        Found before = columns.computeIfAbsent(Name.fold(name), absent -> new Found(name, own, file, column.allNull()));
        DataType type = before.type();
        if (type == null) {
            return;
        }
        // A writer that saw no value has made the type up.
        Optional<DataType> wider = wider(type, own)
                .or(() ->
                        column.allNull() ? Optional.of(type) : Optional.of(own).filter(any -> before.allNull()));
        if (wider.isEmpty()) {
            refuse(
                    name,
                    "the column '" + name + "' is " + type.simpleString() + " in " + before.file() + ", but "
                            + own.simpleString() + " in " + file
                            + ". Give it a type under `types`, or choose the files with a glob.");
        } else {
            columns.put(
                    Name.fold(name),
                    new Found(
                            before.name(),
                            wider.get(),
                            wider.get().equals(type) ? before.file() : file,
                            before.allNull() && column.allNull()));
        }
    }

    /** As in a text file, a declared {@code timestamp} leaves it to the values whether there is a zone. */
    private DataType declared(StoredColumn column) {
        DataType type = declared.get(Name.fold(column.name()));
        if (type == null || (InternalValues.writer(column.type()).isEmpty() && !column.allNull())) {
            return column.type();
        }
        boolean zoned = column.type().equals(DataTypes.TimestampType)
                || notes.samples(column.name()).stream()
                        .anyMatch(
                                sample -> TextDates.parse(sample.toString().strip(), DateOrder.YMD) instanceof Instant);
        return type.equals(DataTypes.TimestampType) && !zoned ? DataTypes.TimestampNTZType : type;
    }

    private void refuse(String name, String message) {
        notes.add(name, Need.ANY, message);
        columns.put(Name.fold(name), new Found(name, null, "", false));
    }

    /** The names of all the columns, also of those that have a fault. */
    public List<String> names() {
        return columns.values().stream().map(Found::name).toList();
    }

    /** The merged schema, without the columns that have a fault. */
    public StructType schema() {
        return new StructType(columns.values().stream()
                .filter(column -> column.type() != null)
                .map(column -> DataTypes.NullType.equals(column.type())
                        ? ColumnNotes.valueless(column.name())
                        : DataTypes.createStructField(column.name(), column.type(), true))
                .toArray(StructField[]::new));
    }

    static boolean isInteger(DataType type) {
        return INTEGERS.contains(type);
    }

    public ColumnNotes notes() {
        return notes;
    }

    static Optional<DataType> wider(DataType left, DataType right) {
        if (left.equals(right) || right.equals(DataTypes.NullType) || left.equals(DataTypes.NullType)) {
            return Optional.of(left.equals(DataTypes.NullType) ? right : left);
        }
        for (List<DataType> chain : List.of(INTEGERS, FLOATS, LOCAL_TIMES)) {
            if (chain.contains(left) && chain.contains(right)) {
                return Optional.of(chain.get(Math.max(chain.indexOf(left), chain.indexOf(right))));
            }
        }
        // pandas writes a column of whole numbers as doubles on the days when it has a gap.
        if ((INTEGERS.contains(left) && FLOATS.contains(right))
                || (FLOATS.contains(left) && INTEGERS.contains(right))) {
            return Optional.of(DataTypes.DoubleType);
        }
        return decimal(left)
                .flatMap(first -> decimal(right).flatMap(second -> {
                    int scale = Math.max(first.scale(), second.scale());
                    int digits =
                            Math.max(first.precision() - first.scale(), second.precision() - second.scale()) + scale;
                    return digits > MOST_DIGITS
                            ? Optional.empty()
                            : Optional.<DataType>of(DataTypes.createDecimalType(digits, scale));
                }));
    }

    private static Optional<DecimalType> decimal(DataType type) {
        return INTEGERS.contains(type)
                ? Optional.of(DataTypes.createDecimalType(INTEGER_DIGITS.get(INTEGERS.indexOf(type)), 0))
                : type instanceof DecimalType decimal ? Optional.of(decimal) : Optional.empty();
    }
}
