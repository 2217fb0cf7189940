package org.primecube.spark.kernel.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.joins.BaseJoinExec;
import org.primecube.io.ScalaCollections;

/**
 * A plan that only picks, renames and filters the columns of a scan which gives batches.
 *
 * @param places where in the scan's batches each of the plan's columns is
 */
record ColumnarScan(SparkPlan scan, List<Integer> places, boolean filtered) {
    static Optional<ColumnarScan> of(SparkPlan plan) {
        // A subquery is planned only when Spark prepares the whole plan.
        if (!ScalaCollections.itemsOf(plan, "subqueriesAll", Object.class).isEmpty()) {
            return Optional.empty();
        }
        List<ExprId> columns = output(plan);
        SparkPlan node = plan;
        boolean filtered = false;
        while (node instanceof FilterExec || node instanceof ProjectExec) {
            if (node instanceof ProjectExec) {
                List<ExprId> made = output(node);
                List<NamedExpression> expressions =
                        ScalaCollections.itemsOf(node, "projectList", NamedExpression.class);
                List<ExprId> below = new ArrayList<>();
                for (ExprId column : columns) {
                    Object expression = expressions.get(made.indexOf(column));
                    if (!((expression instanceof Alias alias ? alias.child() : expression) instanceof Attribute own)) {
                        return Optional.empty();
                    }
                    below.add(own.exprId());
                }
                columns = below;
            }
            filtered |= node instanceof FilterExec;
            node = child(node);
        }
        boolean known = node instanceof FileSourceScanExec
                || node instanceof BatchScanExec
                || node instanceof InMemoryTableScanExec;
        return known && node.supportsColumnar()
                ? Optional.of(new ColumnarScan(
                        node, columns.stream().map(output(node)::indexOf).toList(), filtered))
                : Optional.empty();
    }

    /** Why a source with this plan, which is not read in batches, is not. */
    static String obstacle(SparkPlan plan) {
        SparkPlan node = plan;
        boolean filtered = false;
        while (node instanceof FilterExec || node instanceof ProjectExec) {
            filtered |= node instanceof FilterExec;
            node = child(node);
        }
        if (!ScalaCollections.itemsOf(node, "children", SparkPlan.class).isEmpty()) {
            return node instanceof BaseJoinExec ? "the source is a join" : "the source is a query";
        }
        if (!node.supportsColumnar()) {
            return "the source gives no column batches";
        }
        return filtered ? "the source has a filter" : "the source computes columns";
    }

    /** Whether another plan has every row of a scan like this one. A cache's scan may stand for a filtered scan of files. */
    boolean isAllOf(SparkPlan other) {
        return other instanceof ProjectExec project
                ? isAllOf(project.child())
                : other.getClass().equals(scan.getClass());
    }

    private static SparkPlan child(SparkPlan node) {
        return ScalaCollections.itemsOf(node, "children", SparkPlan.class).get(0);
    }

    private static List<ExprId> output(SparkPlan plan) {
        return ScalaCollections.itemsOf(plan, "output", Attribute.class).stream()
                .map(Attribute::exprId)
                .toList();
    }
}
