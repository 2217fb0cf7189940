package org.primecube.spark.operator;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.algebra.ir.Ending;
import org.primecube.model.Level;
import org.primecube.plan.ir.Ordering;
import org.primecube.plan.ir.Plan;
import org.primecube.plan.ir.Term;
import org.primecube.script.Step;
import org.primecube.spark.frame.ColumnCompiler;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.Orderings;
import org.primecube.spark.frame.QueryContext;

/** Puts a result's rows and its totals into one sheet, each total after its details. */
record TotalsSheet(QueryContext query, Plan plan) {
    /** {@code frames} has the details first, and then a frame for each subtotal. */
    ResultColumns.Sheet of(Ending.Totals totals, List<Frame> frames) {
        List<String> headings = Stream.of(
                        plan.levels().stream().map(Level::heading),
                        plan.measures().keySet().stream(),
                        Stream.of(Ending.Totals.GROUPING_ID))
                .flatMap(Function.identity())
                .toList();
        Frame details = frames.get(0).copy();
        List<Orderings.Key> order = order(details, plan, details);
        Dataset<Row> rows = part(details, plan, 0, order);
        for (int index = 0; index < plan.subtotals().size(); index++) {
            Frame frame = frames.get(index + 1).copy();
            Plan subtotal = plan.subtotals().get(index);
            rows = rows.union(
                    part(frame, subtotal, totals.subtotals().get(index).groupingId(), order(frame, subtotal, details)));
        }
        return new ResultColumns.Sheet(
                frames.stream().allMatch(frame -> frame.layout() == Frame.Layout.ONE_TASK) ? rows.coalesce(1) : rows,
                IntStream.range(0, headings.size())
                        .mapToObj(column -> col("c" + column).as(headings.get(column)))
                        .toList(),
                IntStream.range(0, order.size())
                        .mapToObj(key -> new Orderings.Key(
                                col("c" + (headings.size() + key)),
                                order.get(key).direction()))
                        .toList());
    }

    private Dataset<Row> part(Frame frame, Plan part, long groupingId, List<Orderings.Key> order) {
        List<Column> columns = new ArrayList<>();
        plan.levels().forEach(level -> columns.add(part.levels().contains(level) ? frame.value(level) : lit(null)));
        for (String name : plan.measures().keySet()) {
            Term term = part.measures().get(name);
            columns.add(term == null ? lit(null) : new ColumnCompiler(frame).shown(term));
        }
        columns.add(lit(groupingId));
        order.forEach(key -> columns.add(key.column()));
        return frame.data()
                .select(IntStream.range(0, columns.size())
                        .mapToObj(column -> columns.get(column).as("c" + column))
                        .toArray(Column[]::new));
    }

    /** What to sort one part of the sheet by. Every part has the keys that the details have, with nulls for those that it lacks. */
    private List<Orderings.Key> order(Frame frame, Plan part, Frame details) {
        List<Orderings.Key> keys = new ArrayList<>();
        for (Level level : plan.levels()) {
            boolean shown = part.levels().contains(level);
            keys.add(new Orderings.Key(lit(!shown), Step.Direction.ASCENDING));
            if (level.equals(plan.levels().get(plan.levels().size() - 1))) {
                keys.addAll(
                        part.equals(plan)
                                ? Orderings.of(frame, plan.order())
                                : nulls(Orderings.of(details, plan.order())));
            }
            Term key = query.terms().key(level);
            List<Ordering> own = List.of(plan.order().stream()
                    .filter(ordering -> ordering.term().equals(key))
                    .findFirst()
                    .orElse(new Ordering(key, Step.Direction.MEMBER_ORDER)));
            keys.addAll(
                    shown && !Ending.Subtotal.goesByValue(level, part.levels())
                            ? Orderings.of(frame, own)
                            : nulls(Orderings.of(details, own)));
            keys.add(new Orderings.Key(
                    shown ? frame.value(level) : lit(null), own.get(0).direction()));
        }
        return keys;
    }

    private static List<Orderings.Key> nulls(List<Orderings.Key> keys) {
        return keys.stream()
                .map(key -> new Orderings.Key(lit(null), key.direction()))
                .toList();
    }
}
