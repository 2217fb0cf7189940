package org.primecube.spark;

import java.time.ZoneOffset;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.primecube.algebra.Type;
import org.primecube.spark.kernel.Coding;

/** Lets keys of different types meet: an integer matches a long, a whole decimal and its own text. */
final class KeyTypes {
    private KeyTypes() {}

    /** A type that keeps apart the values of both. */
    static DataType common(DataType left, DataType right) {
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

    static boolean isInteger(DataType type) {
        return Coding.of(type).filter(Coding::isInteger).isPresent();
    }

    private static boolean isTime(DataType type) {
        return type.equals(DataTypes.DateType)
                || type.equals(DataTypes.TimestampType)
                || type.equals(DataTypes.TimestampNTZType);
    }

    /** Whether the kernel's codes for a column of the first type are those for the second. */
    static boolean sameCodes(DataType from, DataType to) {
        return from.equals(to) || (isInteger(from) && isInteger(to));
    }

    static Column convert(Column value, DataType from, DataType to) {
        if (from.equals(to)) {
            return value;
        }
        if (to.equals(DataTypes.DateType) && from.equals(DataTypes.TimestampType)) {
            return functions.date_from_unix_date(CalendarMembers.day(value, from, ZoneOffset.UTC));
        }
        boolean places = to.equals(DataTypes.StringType) && SparkTypes.of(from).isNumber() && !isInteger(from);
        return places ? functions.regexp_replace(value.cast(to), "\\.0+$|(\\.\\d*[1-9])0+$", "$1") : value.cast(to);
    }
}
