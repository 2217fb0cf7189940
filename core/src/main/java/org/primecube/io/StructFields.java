package org.primecube.io;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.primecube.script.Name;

/** The fields of structs as columns of their own, named {@code address.city} as those of JSON are. */
public final class StructFields {
    private record Leaf(List<String> path, Column value) {}

    private StructFields() {}

    /** The rows with each struct replaced by its fields. Rows that have no struct are returned as they are. */
    public static Dataset<Row> flatten(Dataset<Row> rows) {
        StructField[] fields = rows.schema().fields();
        if (Stream.of(fields).noneMatch(field -> field.dataType() instanceof StructType)) {
            return rows;
        }
        List<String> columns = List.of(rows.columns());
        return rows.select(Stream.of(fields)
                .flatMap(field -> leaves(
                        List.of(field.name()), col("`" + field.name().replace("`", "``") + "`"), field.dataType()))
                .filter(leaf -> !isShadowed(leaf.path(), columns))
                .map(leaf ->
                        leaf.path().size() == 1 ? leaf.value() : leaf.value().as(name(leaf.path())))
                .toArray(Column[]::new));
    }

    public static String name(List<String> path) {
        return String.join(".", path);
    }

    public static List<String> child(List<String> path, String field) {
        return Stream.concat(path.stream(), Stream.of(field)).toList();
    }

    /**
     * Whether a struct is a column beside its fields, as it is for {@code count(address)}.
     *
     * @param named the folded names of the columns that the model may read
     */
    public static boolean isColumn(List<String> path, Set<String> named) {
        return path.size() == 1 && named.contains(Name.fold(path.get(0)));
    }

    /** Whether a top-level column has the very name of this field, dots and all. That column wins. */
    public static boolean isShadowed(List<String> path, List<String> columns) {
        return path.size() > 1 && columns.stream().anyMatch(name(path)::equalsIgnoreCase);
    }

    private static Stream<Leaf> leaves(List<String> path, Column value, DataType type) {
        return type instanceof StructType struct
                ? Stream.of(struct.fields())
                        .flatMap(field ->
                                leaves(child(path, field.name()), value.getField(field.name()), field.dataType()))
                : Stream.of(new Leaf(path, value));
    }
}
