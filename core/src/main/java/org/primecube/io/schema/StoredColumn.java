package org.primecube.io.schema;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.primecube.io.StructFields;

/**
 * A column as one typed file has it. A field of a struct is a column.
 *
 * @param name what the source calls it
 * @param path the file's names of the structs around it, and then its own
 * @param bySpark whether Spark's reader gives its true values. If not, we read it ourselves.
 * @param allNull whether the file says that it has no value there, so that its type yields to that of other files
 */
public record StoredColumn(String name, List<String> path, DataType type, boolean bySpark, boolean allNull)
        implements Serializable {
    public StoredColumn(List<String> path, DataType type, boolean bySpark, boolean allNull) {
        this(StructFields.name(path), path, type, bySpark, allNull || type.equals(DataTypes.NullType));
    }

    /** See {@link StoredSchema#standsFor}. A type that has yielded for want of values would not have in a file that has some. */
    boolean standsFor(StoredColumn other, StructField field) {
        return path.equals(other.path)
                && type.equals(other.type)
                && bySpark == other.bySpark
                && (!allNull || other.allNull || type.equals(field.dataType()));
    }

    /** Whether Spark's reader, asked for this field of the source, gives just this column. */
    boolean isPlain(StructField field) {
        return bySpark && path.equals(List.of(field.name())) && type.equals(field.dataType());
    }
}
