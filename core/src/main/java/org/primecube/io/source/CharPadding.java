package org.primecube.io.source;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.primecube.io.TableName;

/** Drops the spaces that pad a {@code CHAR(n)}. In SQL they are no part of its value, which equals the same text in a column of any other type. */
final class CharPadding {
    /** Where Spark notes the type that it has replaced by a string. */
    private static final String DECLARED_TYPE = "__CHAR_VARCHAR_TYPE_STRING";

    /** Where Spark notes a database's own name for the type. It takes NCHAR for a plain string. */
    private static final String DATABASE_TYPE = "jdbcClientType";

    private CharPadding() {}

    static Dataset<Row> trimmed(Dataset<Row> rows) {
        Map<String, Column> trimmed = new LinkedHashMap<>();
        for (StructField field : rows.schema().fields()) {
            if (isPadded(field)) {
                Column padded = functions.col(TableName.quoted(field.name()));
                trimmed.put(
                        field.name(),
                        functions.rtrim(
                                field.dataType() instanceof CharType ? padded.cast(DataTypes.StringType) : padded));
            }
        }
        return trimmed.isEmpty() ? rows : rows.withColumns(trimmed);
    }

    private static boolean isPadded(StructField field) {
        return field.dataType() instanceof CharType
                || (field.dataType() instanceof StringType
                        && (namesChar(field.metadata(), DECLARED_TYPE) || namesChar(field.metadata(), DATABASE_TYPE)));
    }

    private static boolean namesChar(Metadata metadata, String key) {
        return metadata.contains(key)
                && metadata.getString(key).matches("(?i)(n?char|bpchar|character)(\\(\\d+\\).*)?");
    }
}
