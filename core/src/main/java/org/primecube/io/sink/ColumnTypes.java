package org.primecube.io.sink;

import static org.apache.spark.sql.functions.col;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.primecube.script.Name;

/** Fits a result's columns to what a format can hold. */
public final class ColumnTypes {
    private ColumnTypes() {}

    /** The rows with arrays, maps and structs, which only {@code facts} can give, as JSON text. */
    public static Dataset<Row> flat(Dataset<Row> rows) {
        return converted(
                rows,
                type -> type instanceof ArrayType || type instanceof MapType || type instanceof StructType,
                column -> functions.to_json(column));
    }

    /**
     * The rows as Parquet, ORC and tables can store them. These have no type for a column of nothing but nulls, and their readers ignore
     * the case of names.
     */
    static Dataset<Row> stored(Dataset<Row> rows, Destination destination) {
        Map<String, String> seen = new HashMap<>();
        for (String name : rows.columns()) {
            String twin = seen.put(Name.fold(name), name);
            if (twin != null) {
                throw destination.refusal(
                        "the columns '" + twin + "' and '" + name + "' differ only in case, so readers"
                                + " could not tell them apart. Dice one away, or write csv, json, arrow or xlsx.");
            }
            if (name.isEmpty() || (destination.layout().format() == Format.ORC && name.contains("`"))) {
                throw destination.refusal("readers would not find a column named '" + name + "'."
                        + " Dice that member away, or write csv, json, arrow or xlsx.");
            }
        }
        return converted(rows, NullType.class::isInstance, column -> column.cast(DataTypes.StringType));
    }

    /** The rows with each column named by {@link #number}, since a member, and so a pivot's column, can have any name. */
    static Dataset<Row> numbered(Dataset<Row> rows) {
        return rows.toDF(IntStream.range(0, rows.columns().length)
                .mapToObj(ColumnTypes::number)
                .toArray(String[]::new));
    }

    static String number(int column) {
        return "c" + column;
    }

    private static Dataset<Row> converted(
            Dataset<Row> rows, Predicate<DataType> unfit, UnaryOperator<Column> conversion) {
        StructField[] fields = rows.schema().fields();
        if (Stream.of(fields).map(StructField::dataType).noneMatch(unfit)) {
            return rows;
        }
        return numbered(rows)
                .select(IntStream.range(0, fields.length)
                        .mapToObj(index -> (unfit.test(fields[index].dataType())
                                        ? conversion.apply(col(number(index)))
                                        : col(number(index)))
                                .as(fields[index].name()))
                        .toArray(Column[]::new));
    }
}
