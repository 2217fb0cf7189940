package org.primecube.spark.operator;

import static org.apache.spark.sql.functions.col;

import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.primecube.algebra.ir.Cells;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.TableDimension;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.QueryContext;

/** Makes the frames of members that {@code fill} and the windows count with. */
public record MemberFrames(QueryContext query, UnaryOperator<Frame> pin) {
    public Frame ofTable(Dimension dimension) {
        TableDimension members = (TableDimension) query.members(dimension);
        Column key = members.key.ofTable(members.rows);
        Dataset<Row> rows =
                members.rows.table().rows().where(members.key.value(key).isNotNull());
        boolean small = query.isSmall(members.count(dimension.bottom()));
        Map<Term, Column> columns = Map.of(query.terms().key(dimension.bottom()), key);
        return new Frame(
                        query,
                        small ? rows.coalesce(1) : rows,
                        columns,
                        small ? Frame.Layout.ONE_TASK : Frame.Layout.MANY_TASKS)
                .select(columns);
    }

    public Frame everyDay(Frame days, Level day) {
        Column key = days.key(day);
        Dataset<Row> range = days.data()
                .agg(functions.sequence(functions.min(key), functions.max(key)).as("days"))
                .coalesce(1);
        Map<Term, Column> columns = Map.of(query.terms().key(day), functions.explode(col("days")));
        return new Frame(query, range, Map.of(), Frame.Layout.ONE_TASK).select(columns);
    }

    /** The cross join of two frames. Their sizes are counted first, so that a product which is too large is refused and never started. */
    public Frame product(Frame left, Frame right, Cells.Filled filled) {
        Frame first = pin.apply(left);
        Frame second = pin.apply(right);
        long combinations = first.data().count();
        long members = second.data().count();
        filled.checkSize(combinations, members);
        Map<Term, Column> columns = first.columns();
        columns.putAll(second.columns());
        boolean small = query.isSmall((double) combinations * members);
        Dataset<Row> larger = (combinations >= members ? first : second).data();
        Dataset<Row> rows = (small
                        ? larger.coalesce(1)
                        : larger.repartition(
                                query.cache().spark().sessionState().conf().numShufflePartitions()))
                .crossJoin(functions.broadcast((combinations >= members ? second : first).data()));
        return new Frame(query, rows, columns, small ? Frame.Layout.ONE_TASK : Frame.Layout.MANY_TASKS);
    }
}
