package org.primecube.io;

import static org.apache.spark.sql.functions.udf;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.ColumnNotes.Need;
import org.primecube.script.Name;

/** The columns of all the files of a source, each in a type that holds the values of every file. */
final class GrownSchema {
    private static final int MOST_DIGITS = 38;
    private static final long LARGEST_WHOLE_DOUBLE = 1L << 53;
    private static final List<DataType> INTEGERS =
            List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);
    private static final List<Integer> INTEGER_DIGITS = List.of(3, 5, 10, 19);
    private static final List<DataType> FLOATS = List.of(DataTypes.FloatType, DataTypes.DoubleType);
    private static final List<DataType> LOCAL_TIMES = List.of(DataTypes.DateType, DataTypes.TimestampNTZType);

    /** A column, and the file that gave it its type. The type is null where it cannot be read. */
    private record Found(String name, @Nullable DataType type, String file) {}

    private final Map<String, Found> columns = new LinkedHashMap<>();
    private final ColumnNotes notes = new ColumnNotes();

    void add(TypedFormat.Footer footer, String file) {
        footer.unreadable()
                .forEach(
                        (name, type) -> refuse(
                                name,
                                "the column '" + name + "' of " + file + " is " + type
                                        + ", which Spark cannot read. Write it as a plain number, text, date or timestamp in microseconds."));
        Map<String, String> own = new LinkedHashMap<>();
        for (StructField field : footer.schema().fields()) {
            String name = field.name();
            String twin = own.put(Name.fold(name), name);
            if (twin != null) {
                refuse(
                        name,
                        file + " has the columns '" + twin + "' and '" + name
                                + "', and names are case-insensitive. Rename one.");
            }
            Found before = columns.computeIfAbsent(Name.fold(name), absent -> new Found(name, field.dataType(), file));
            DataType type = before.type();
            if (type != null) {
                Optional<DataType> wider = wider(type, field.dataType());
                if (wider.isEmpty()) {
                    refuse(
                            name,
                            "the column '" + name + "' is " + type.simpleString() + " in " + before.file() + ", but "
                                    + field.dataType().simpleString() + " in " + file
                                    + ". Write it in one type, or choose the files with a glob.");
                } else if (!wider.get().equals(type)) {
                    columns.put(Name.fold(name), new Found(before.name(), wider.get(), file));
                }
            }
        }
    }

    private void refuse(String name, String message) {
        notes.add(name, Need.ANY, message);
        columns.put(Name.fold(name), new Found(name, null, ""));
    }

    /** Without the columns that have a fault. */
    StructType schema() {
        return new StructType(columns.values().stream()
                .filter(column -> column.type() != null)
                .map(column -> DataTypes.createStructField(column.name(), column.type(), true))
                .toArray(StructField[]::new));
    }

    ColumnNotes notes() {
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

    /** A file's values in the type of the whole column. */
    static Column widen(Column value, DataType from, StructField to) {
        if (!from.equals(DataTypes.LongType) || !to.dataType().equals(DataTypes.DoubleType)) {
            return value.cast(to.dataType());
        }
        String name = to.name();
        UDF1<@Nullable Long, @Nullable Double> exactly = number -> {
            if (number != null && (number > LARGEST_WHOLE_DOUBLE || number < -LARGEST_WHOLE_DOUBLE)) {
                throw new DataException("the column '" + name + "' is a double in some files, which cannot hold the "
                        + number + " of another. Write it in one type.");
            }
            return number == null ? null : number.doubleValue();
        };
        return udf(exactly, DataTypes.DoubleType).apply(value);
    }
}
