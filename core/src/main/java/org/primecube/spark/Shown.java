package org.primecube.spark;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.plan.Plan;

/** A result's columns, as the user sees them. */
public final class Shown {
    private final Star star;
    private final Frame frame;
    private final Plan plan;

    Shown(Star star, Frame frame, Plan plan) {
        this.star = star;
        this.frame = frame;
        this.plan = plan;
    }

    /** The rows in member order, left to right. */
    public Dataset<Row> inOrder() {
        Frame rows = frame.copy();
        Column[] columns = columns(rows);
        Column[] order = plan.levels().stream()
                .flatMap(level -> rows.order(level).stream())
                .map(Column::asc_nulls_last)
                .toArray(Column[]::new);
        return (order.length == 0 ? rows.data() : rows.data().orderBy(order)).select(columns);
    }

    /** The rows in order where that costs next to nothing. */
    public Dataset<Row> inAnyOrder() {
        if (frame.layout() == Frame.Layout.ONE_TASK) {
            return inOrder();
        }
        Frame rows = frame.copy();
        Column[] columns = columns(rows);
        return rows.data().select(columns);
    }

    private Column[] columns(Frame rows) {
        List<Column> columns = new ArrayList<>();
        plan.levels()
                .forEach(level -> columns.add(
                        star.members(level.dimension()).value(rows, level).as(level.heading())));
        plan.measures()
                .forEach((name, term) ->
                        columns.add(new LocalExpressions(rows).shown(term).as(name)));
        return columns.toArray(Column[]::new);
    }
}
