package org.primecube.spark.kernel.scan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.types.StructField;
import org.primecube.io.ScalaCollections;
import org.primecube.io.SparkShim;
import org.primecube.spark.kernel.vector.LongCodec;

/**
 * Finds Spark's own expressions for some columns that are computed from a table's, so that the kernel can have each one evaluated where it
 * needs it. They are planned over an empty table of the same columns, which keeps the table's own plan out of them.
 */
final class Projections {
    private Projections() {}

    /**
     * @param bound the expression, which reads its columns by their places
     * @param reads those columns
     */
    record Projection(Expression bound, List<StructField> reads) {}

    /** For each column its projection, or none where it reads a column that has no codes or can only be computed within a plan. */
    static List<Optional<Projection>> of(Dataset<Row> rows, List<Column> columns) {
        if (columns.isEmpty()) {
            return List.of();
        }
        SparkSession spark = rows.sparkSession();
        Column[] named = IntStream.range(0, columns.size())
                .mapToObj(place -> columns.get(place).as("_primecube_computed_" + place))
                .toArray(Column[]::new);
        RDD<InternalRow> none = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .<InternalRow>emptyRDD()
                .rdd();
        Dataset<Row> empty = SparkShim.dataset(spark, none, rows.schema());
        LogicalPlan plan = empty.select(named).queryExecution().optimizedPlan();
        if (!(plan instanceof Project project && project.child() instanceof LogicalRDD table)) {
            return Collections.nCopies(columns.size(), Optional.empty());
        }
        Map<ExprId, StructField> fields = new HashMap<>();
        for (Attribute column : ScalaCollections.itemsOf(table, "output", Attribute.class)) {
            fields.put(column.exprId(), rows.schema().fields()[fields.size()]);
        }
        return ScalaCollections.itemsOf(project, "projectList", Alias.class).stream()
                .map(alias -> {
                    List<StructField> reads = new ArrayList<>();
                    return Optional.of(new Projection(bind(alias.child(), fields, reads), reads))
                            .filter(any -> alias.deterministic()
                                    && reads.stream()
                                            .allMatch(field -> LongCodec.of(field.dataType())
                                                    .isPresent()));
                })
                .toList();
    }

    private static Expression bind(Expression expression, Map<ExprId, StructField> fields, List<StructField> reads) {
        if (!(expression instanceof Attribute column)) {
            return expression.mapChildren(child -> bind(child, fields, reads));
        }
        StructField field = requireNonNull(fields.get(column.exprId()));
        if (!reads.contains(field)) {
            reads.add(field);
        }
        return new BoundReference(reads.indexOf(field), column.dataType(), column.nullable());
    }
}
