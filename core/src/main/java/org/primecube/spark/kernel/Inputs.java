package org.primecube.spark.kernel;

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
import org.apache.spark.sql.execution.UnaryExecNode;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.types.DataType;

/** The columns that the kernel reads from a source: its own, or ones that Spark computes from it. */
public final class Inputs {
    /** What a task does with its input. */
    interface Work<T> extends Serializable {
        Iterator<T> run(Batch batch);
    }

    private final Dataset<Row> source;
    private final Map<String, Formula.Input> own = new LinkedHashMap<>();
    private final List<Formula.Input> inputs = new ArrayList<>();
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

    public Formula.Input column(String name) {
        return own.computeIfAbsent(
                name, key -> add(quoted(name), source.schema().apply(name).dataType(), false));
    }

    public Formula.Input computed(Column column, DataType type) {
        return add(column, type, true);
    }

    private Formula.Input add(Column column, DataType type, boolean computed) {
        Formula.Input input = new Formula.Input(inputs.size(), Coding.of(type).orElseThrow(), computed);
        inputs.add(input);
        columns.add(column);
        return input;
    }

    /** The plan that yields the inputs from {@code rows}, which is the source with any joins that computed columns need. */
    public Dataset<Row> select(Dataset<Row> rows) {
        return rows.select(columns.toArray(Column[]::new));
    }

    /** Filters on top of the source may be skipped, so they must be hints that the work applies again. */
    <T> JavaRDD<T> run(Dataset<Row> rows, Work<T> work) {
        Dataset<Row> selected = select(rows);
        if (own.size() == inputs.size() && source.queryExecution().optimizedPlan() instanceof LogicalRelation) {
            SparkPlan plan = selected.queryExecution().sparkPlan();
            while (plan instanceof UnaryExecNode unary) {
                plan = (SparkPlan) unary.child();
            }
            if (plan instanceof FileSourceScanExec scan && scan.supportsColumnar()) {
                return FileScan.run(selected.queryExecution().sparkPlan(), scan, own, work);
            }
        }
        List<Formula.Input> fields = List.copyOf(inputs);
        return selected.queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(internal -> work.run(new RowInput(internal, fields)));
    }
}
