package org.primecube.spark.kernel.scan;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.primecube.io.columnar.PlainFiles;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.LongCodec;

/** The columns that the kernel reads from a source: its own, or ones that Spark computes from it. */
public final class Inputs {
    /** What a task does with its input. */
    public interface Work<T> extends Serializable {
        Iterator<T> run(Batch batch);
    }

    private final Dataset<Row> source;
    private final Map<String, VectorExpression.Input> own = new LinkedHashMap<>();
    private final List<VectorExpression.Input> inputs = new ArrayList<>();
    private final List<Column> columns = new ArrayList<>();

    public Inputs(Dataset<Row> source) {
        this.source = source;
    }

    /** A column by its exact name, whatever characters that has. */
    public static Column quoted(String name) {
        return col("`" + name.replace("`", "``") + "`");
    }

    /** Whether a column's values are the names of the source's folders. */
    public boolean isPartition(String name) {
        return source.queryExecution().optimizedPlan() instanceof LogicalRelation logical
                && logical.relation() instanceof org.apache.spark.sql.execution.datasources.HadoopFsRelation files
                && List.of(files.partitionSchema().fieldNames()).contains(name);
    }

    public VectorExpression.Input column(String name) {
        return own.computeIfAbsent(
                name, key -> add(quoted(name), source.schema().apply(name).dataType(), false));
    }

    public VectorExpression.Input computed(Column column, DataType type) {
        return add(column, type, true);
    }

    private VectorExpression.Input add(Column column, DataType type, boolean computed) {
        VectorExpression.Input input =
                new VectorExpression.Input(inputs.size(), LongCodec.of(type).orElseThrow(), computed);
        inputs.add(input);
        columns.add(column);
        return input;
    }

    /** The plan that yields the inputs from {@code rows}, which is the source with any joins that computed columns need. */
    public Dataset<Row> select(Dataset<Row> rows) {
        return rows.select(columns.toArray(Column[]::new));
    }

    /** The filters that {@code rows} has on top of the source may be skipped, so they must be hints that the work applies again. */
    public <T> JavaRDD<T> run(Dataset<Row> rows, Work<T> work) {
        Dataset<Row> selected = select(rows);
        if (own.size() == inputs.size()) {
            SparkPlan plan = selected.queryExecution().sparkPlan();
            ColumnarScan columnar = ColumnarScan.of(plan).orElse(null);
            if (columnar != null && (!columnar.filtered() || sourceKeepsAllRows(columnar))) {
                return run(plan, columnar, work);
            }
        }
        List<VectorExpression.Input> fields = List.copyOf(inputs);
        return selected.queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(internal -> work.run(new RowInput(internal, fields)));
    }

    /**
     * Whether the source has no filter of its own: the caller's, a view's, or one by which a connector drops deleted rows. It is planned
     * afresh unless it is bare files, since a cache that held its filtered rows may have gone.
     */
    private boolean sourceKeepsAllRows(ColumnarScan hinted) {
        boolean bare = source.queryExecution().analyzed() instanceof LogicalRelation
                && PlainFiles.of(source).isPresent();
        return hinted.isAllOf((bare ? source : select(source)).queryExecution().sparkPlan());
    }

    private <T> JavaRDD<T> run(SparkPlan plan, ColumnarScan columnar, Work<T> work) {
        int[] places = columnar.places().stream().mapToInt(Integer::intValue).toArray();
        JavaRDD<ColumnarBatch> batches = columnar.scan().executeColumnar().toJavaRDD();
        if (columnar.scan() instanceof FileSourceScanExec scan
                && FileScan.takes(scan, places)
                && batches.getNumPartitions() > 0) {
            return FileScan.run(plan, scan, batches, inputs, places, work);
        }
        return batches.mapPartitions(each -> work.run(
                new ColumnarInput(List.of(new SparkColumns(each, places)).iterator())));
    }
}
