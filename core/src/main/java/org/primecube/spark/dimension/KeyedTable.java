package org.primecube.spark.dimension;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.aggregate.Grouping;
import org.primecube.spark.kernel.aggregate.Pass;
import org.primecube.spark.kernel.aggregate.Shuffled;
import org.primecube.spark.kernel.expression.Formula;
import org.primecube.spark.kernel.expression.Part;
import org.primecube.spark.source.Internals;
import org.primecube.spark.source.Snowflake;
import org.primecube.spark.source.Warehouse;

/**
 * A large dimension table with a numbered key, coded by the kernel and shuffled by that key. One pass over the table serves to check it, and
 * to join it to facts that the kernel has grouped by the same key.
 *
 * @param combinations the distinct rows without the key and Bottom's own columns
 */
public record KeyedTable(Shuffled shuffled, List<String> columns, Dataset<Row> combinations) {
    private static final double ROWS_A_TASK = 250_000;

    /**
     * Sets up the pass.
     *
     * @param columns the key, and then the others, by the names that they are to have
     * @param upper those of the levels above Bottom
     */
    static KeyedTable of(Warehouse warehouse, Snowflake table, Map<String, StructField> columns, List<String> upper) {
        Snowflake.Coded coded = table.coded(
                warehouse, columns.values().stream().map(StructField::name).toList());
        Function<String, Part> part =
                name -> coded.part(requireNonNull(columns.get(name)).name());
        List<Part> all = columns.keySet().stream().map(part).toList();
        Formula isNull = new Formula.Condition(
                Operator.IS_NULL, all.get(0).formula(), all.get(0).formula());
        List<Formula> keyed = List.of(new Formula.Condition(Operator.NOT, isNull, isNull));
        int partitions =
                (int) Math.max(2, Math.ceil(table.table().estimatedRows().getAsLong() / ROWS_A_TASK));
        List<Shuffled> tables = Pass.over(
                coded.inputs(),
                coded.rows(),
                List.of(
                        new Grouping(keyed, all, 1, List.of(), partitions),
                        new Grouping(
                                keyed,
                                upper.stream().map(part).toList(),
                                upper.size(),
                                List.of(),
                                Math.max(2, partitions / 8))),
                List.of());
        StructType schema = new StructType(upper.stream()
                .map(name -> DataTypes.createStructField(
                        name, requireNonNull(columns.get(name)).dataType(), true))
                .toArray(StructField[]::new));
        return new KeyedTable(
                tables.get(0),
                List.copyOf(columns.keySet()).subList(1, columns.size()),
                Internals.dataset(warehouse.spark(), tables.get(1).rows(null).rdd(), schema));
    }

    /** The table's distinct rows, with the key under this name. */
    Dataset<Row> rows(SparkSession spark, String key) {
        List<DataType> types = shuffled.grouping().types();
        StructType schema = new StructType().add(key, types.get(0));
        for (int column = 0; column < columns.size(); column++) {
            schema = schema.add(columns.get(column), types.get(column + 1));
        }
        return Internals.dataset(spark, shuffled.rows(null).rdd(), schema);
    }
}
