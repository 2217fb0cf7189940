package org.primecube.io.schema;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Where a scan finds its columns in one file.
 *
 * @param inputs one for each column of the scan
 * @param bySpark what Spark's reader is asked for: the file's own names, types and structs
 * @param own what we read ourselves
 */
public record FileColumns(List<Input> inputs, StructType bySpark, List<StoredColumn> own) implements Serializable {
    /**
     * Where one column of the scan is in the file.
     *
     * @param stored null where the file lacks the field, or has it in the null type
     * @param places its place in {@code bySpark} and in each struct down from there, or else its one place in {@code own}
     */
    public record Input(StructField field, @Nullable StoredColumn stored, List<Integer> places)
            implements Serializable {}

    public static FileColumns of(StoredSchema schema, StructType fields) {
        // A struct that is read whole comes first, so that its fields are found at their places in it.
        StructType bySpark = new StructType(Stream.of(fields.fields())
                .flatMap(field -> schema.find(field.name()).stream())
                .filter(column -> column.bySpark() && column.type() instanceof StructType)
                .map(column -> DataTypes.createStructField(column.path().get(0), column.type(), true))
                .toArray(StructField[]::new));
        List<StoredColumn> own = new ArrayList<>();
        List<Input> inputs = new ArrayList<>();
        for (StructField field : fields.fields()) {
            StoredColumn column = schema.find(field.name())
                    .filter(found -> !found.type().equals(DataTypes.NullType))
                    .orElse(null);
            List<Integer> places = new ArrayList<>();
            if (column != null && column.bySpark()) {
                bySpark = with(bySpark, column.path(), column.type(), places);
            } else if (column != null) {
                places.add(own.size());
                own.add(column);
            }
            inputs.add(new Input(field, column, places));
        }
        return new FileColumns(inputs, bySpark, own);
    }

    /** The struct with one more field, whose places are added to {@code places}. */
    private static StructType with(StructType struct, List<String> path, DataType type, List<Integer> places) {
        String name = path.get(0);
        int found = List.of(struct.fieldNames()).indexOf(name);
        int place = found < 0 ? struct.size() : found;
        places.add(place);
        StructField[] fields = Arrays.copyOf(struct.fields(), Math.max(struct.size(), place + 1));
        StructType inner =
                found >= 0 && fields[place].dataType() instanceof StructType known ? known : new StructType();
        fields[place] = DataTypes.createStructField(
                name, path.size() == 1 ? type : with(inner, path.subList(1, path.size()), type, places), true);
        return new StructType(fields);
    }

    /** Whether Spark's reader may skip rows by this filter. Our own reader would fall out of step with it. */
    public boolean canPush(Filter filter) {
        return own.isEmpty()
                && Stream.of(filter.references())
                        .allMatch(name -> inputs.stream()
                                .anyMatch(input -> input.field().name().equals(name)
                                        && !name.contains(".")
                                        && input.stored() != null
                                        && input.stored().isPlain(input.field())));
    }
}
