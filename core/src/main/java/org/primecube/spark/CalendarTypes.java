package org.primecube.spark;

import static org.apache.spark.sql.functions.lit;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.primecube.algebra.LevelTest;
import org.primecube.model.CalendarUnit;
import org.primecube.model.DayKey;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.Node;
import org.primecube.spark.kernel.Coding;
import org.primecube.spark.kernel.Formula;
import org.primecube.spark.kernel.Inputs;
import org.primecube.spark.kernel.Memo;
import org.primecube.spark.kernel.Part;
import org.primecube.spark.kernel.Vector;

/** The types of column that a calendar can be built from. */
final class CalendarTypes {
private CalendarTypes() {}

    static boolean reads(DataType type) {
        return Set.of(DataTypes.DateType, DataTypes.TimestampType, DataTypes.TimestampNTZType)
                        .contains(type)
                || holdsDayKeys(type);
    }

    /** Whether the column's values are {@link DayKey}s. */
    static boolean holdsDayKeys(DataType type) {
        return type.equals(DataTypes.StringType)
                || type.equals(DataTypes.DoubleType)
                || isWideInteger(type)
                || type instanceof DecimalType;
    }

    static boolean isWideInteger(DataType type) {
        return type.equals(DataTypes.IntegerType) || type.equals(DataTypes.LongType);
    }

    /** The number of a value's day. No cast is used that reads the session's time zone. */
    static Column day(Column time, DataType type, ZoneId zone) {
        if (type.equals(DataTypes.TimestampType)) {
            return SparkTypes.<Long>apply(
                    functions.unix_micros(time),
                    DataTypes.IntegerType,
                    micros -> micros == null ? null : (int) Formula.Day.of(micros, zone));
        }
        return functions.unix_date(time.cast(DataTypes.DateType));
    }

}
