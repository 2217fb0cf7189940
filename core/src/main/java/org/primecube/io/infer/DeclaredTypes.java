package org.primecube.io.infer;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.primecube.script.Name;

/** Parses the type names in a source's {@code types}. Spark's parser is slow to start, and asks the session what a timestamp is. */
public final class DeclaredTypes {
    private static final Pattern DECIMAL = Pattern.compile("decimal *\\( *(\\d{1,3}) *(?:, *(\\d{1,3}) *)?\\)");
    private static final List<String> NAMES = List.of(
            "string", "int", "long", "decimal(12,2)", "double", "boolean", "date", "timestamp", "timestamp_ntz");

    private DeclaredTypes() {}

    public static DataType parse(Name type) {
        String name = Name.fold(type.text()).strip();
        Matcher decimal = DECIMAL.matcher(name);
        if (decimal.matches()) {
            int precision = Integer.parseInt(decimal.group(1));
            int scale = decimal.group(2) == null ? 0 : Integer.parseInt(decimal.group(2));
            if (precision < 1 || precision > 38 || scale > precision) {
                throw type.position().error("a decimal has 1 to 38 digits, and no more places than digits.");
            }
            return DataTypes.createDecimalType(precision, scale);
        }
        return switch (name) {
            case "string", "text" -> DataTypes.StringType;
            case "int", "integer" -> DataTypes.IntegerType;
            case "long", "bigint" -> DataTypes.LongType;
            case "double" -> DataTypes.DoubleType;
            case "boolean" -> DataTypes.BooleanType;
            case "date" -> DataTypes.DateType;
            case "timestamp" -> DataTypes.TimestampType;
            case "timestamp_ntz" -> DataTypes.TimestampNTZType;
            default -> throw type.unknown("type", NAMES);
        };
    }
}
