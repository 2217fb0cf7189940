package org.primecube.spark.source;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Type;
import org.primecube.spark.kernel.vector.LongCodec;

/** Lets keys of different types meet: an integer matches a long, a whole decimal and its own text. */
public final class KeyTypes {
    private KeyTypes() {}

    /** A type that keeps apart the values of both. */
    public static DataType common(DataType left, DataType right) {
        if (left.equals(right) || right.equals(DataTypes.NullType)) {
            return left;
        }
        Type type = SparkTypes.of(left).common(SparkTypes.of(right)).orElse(Type.TEXT);
        if (isInteger(left) && isInteger(right)) {
            return left.defaultSize() > right.defaultSize() ? left : right;
        }
        if (isTime(left) && isTime(right)) {
            return DataTypes.DateType;
        }
        return type.mayOverflow() ? DataTypes.StringType : SparkTypes.held(type);
    }

    public static boolean isInteger(DataType type) {
        return LongCodec.of(type).filter(LongCodec::isInteger).isPresent();
    }

    private static boolean isTime(DataType type) {
        return type.equals(DataTypes.DateType)
                || type.equals(DataTypes.TimestampType)
                || type.equals(DataTypes.TimestampNTZType);
    }

    /** Whether the kernel's codes for a column of the first type are those for the second. */
    public static boolean sameCodes(DataType from, DataType to) {
        return from.equals(to) || (isInteger(from) && isInteger(to));
    }

    public static Column convert(Column value, DataType from, DataType to) {
        if (from.equals(to)) {
            return value;
        }
        if (to.equals(DataTypes.DateType) && from.equals(DataTypes.TimestampType)) {
            return functions.date_from_unix_date(CalendarTypes.day(value, from, ZoneOffset.UTC));
        }
        boolean places = to.equals(DataTypes.StringType)
                && SparkTypes.of(from).isNumber()
                && !isInteger(from)
                && !from.equals(DataTypes.BooleanType);
        return places ? SparkTypes.<Number>apply(value, to, KeyTypes::spell) : SparkTypes.cast(value, from, to);
    }

    /** A column that points at a key of the type {@code key}. Text that points at numbers may spell 12 as 12.0, but 012 is another key. */
    public static Column pointer(Column value, DataType from, DataType key, DataType to) {
        return spellsNumbers(from, key)
                ? functions.regexp_replace(value, "^(-?(?:0|[1-9]\\d*))(?:\\.0+|(\\.\\d*[1-9])0+)\\z", "$1$2")
                : convert(value, from, to);
    }

    public static boolean spellsNumbers(DataType pointer, DataType key) {
        return pointer.equals(DataTypes.StringType)
                && SparkTypes.of(key).isNumber()
                && !key.equals(DataTypes.BooleanType);
    }

    /** A number as text, in plain notation. Spark's cast would give 1.0E7 and 0E-10. */
    private static @Nullable String spell(@Nullable Number number) {
        if (number == null || !Double.isFinite(number.doubleValue())) {
            return number == null ? null : number.toString();
        }
        return new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
    }
}
