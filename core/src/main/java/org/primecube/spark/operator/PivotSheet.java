package org.primecube.spark.operator;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Ending;
import org.primecube.algebra.type.Type;
import org.primecube.io.ValueText;
import org.primecube.model.Level;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Ordering;
import org.primecube.plan.ir.Plan;
import org.primecube.plan.ir.Term;
import org.primecube.script.Step;
import org.primecube.spark.frame.AggregateOperator;
import org.primecube.spark.frame.ColumnCompiler;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.Orderings;
import org.primecube.spark.frame.QueryContext;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.source.SparkTypes;

/** Turns a level's values into columns. Only the values come to the driver, and no more than the limit. */
record PivotSheet(QueryContext query, Plan plan, Ending.Pivot pivot) {
    private static final String COLUMN = "_primecube_column";

    ResultColumns.Sheet of(Frame rows) {
        List<Level> others = plan.levels().stream()
                .filter(level -> !level.equals(pivot.level()))
                .toList();
        List<Term> keys = others.stream()
                .map(level -> pivot.goesByValue(level)
                        ? query.terms().shown(level)
                        : query.terms().key(level))
                .toList();
        List<String> members = members(rows.copy());
        Map<String, Integer> places = new HashMap<>();
        members.forEach(member -> places.put(member, places.size()));
        List<String> headings =
                pivot.headings(plan.levels(), members, plan.measures().keySet());

        Map<Term, Column> columns = new LinkedHashMap<>();
        keys.forEach(key -> columns.put(key, rows.column(key)));
        List<Ordering> order = Stream.concat(
                        plan.order().stream()
                                .filter(ordering -> !(ordering.term().node() instanceof Node.Key key)
                                        || pivot.sortsBy(key.level(), others)),
                        others.stream()
                                .map(level -> new Ordering(query.terms().key(level), Step.Direction.MEMBER_ORDER)))
                .map(ordering -> ofRows(ordering, rows, keys, columns))
                .toList();
        Map<Term, Column> stored = new LinkedHashMap<>();
        List<Column> selected = new ArrayList<>(columns.entrySet().stream()
                .map(entry -> query.store(entry.getKey(), entry.getValue(), stored))
                .toList());
        selected.add(
                SparkTypes.apply(rows.value(pivot.level()), DataTypes.IntegerType, value -> places.get(text(value)))
                        .as(COLUMN));
        List<Column> firsts = new ArrayList<>();
        for (Term measure : plan.measures().values()) {
            String name = query.freshName();
            selected.add(new ColumnCompiler(rows).shown(measure).as(name));
            firsts.add(functions.first(col(name), true).as(name));
        }
        Dataset<Row> entries = rows.data().select(selected.toArray(Column[]::new));
        Column[] by = stored.values().toArray(Column[]::new);
        for (Row clash : entries.groupBy(
                        Stream.concat(Stream.of(col(COLUMN)), Arrays.stream(by)).toArray(Column[]::new))
                .count()
                .where(col("count").gt(1))
                .takeAsList(1)) {
            throw pivot.twoInOnePlace(members.get(clash.getInt(0)));
        }
        Dataset<Row> wide = members.isEmpty()
                ? entries.select(by)
                : entries.groupBy(by)
                        .pivot(
                                col(COLUMN),
                                IntStream.range(0, members.size())
                                        .<Object>mapToObj(place -> place)
                                        .toList())
                        .agg(firsts.get(0), firsts.subList(1, firsts.size()).toArray(Column[]::new));

        Frame sheet = new Frame(query, wide, stored, rows.layout());
        List<Column> shown = Stream.concat(
                        others.stream().map(sheet::value),
                        Arrays.stream(wide.columns()).skip(by.length).map(Inputs::quoted))
                .toList();
        List<Orderings.Key> sorting = Orderings.of(sheet, order);
        return new ResultColumns.Sheet(
                sheet.data(),
                IntStream.range(0, shown.size())
                        .mapToObj(column -> shown.get(column).as(headings.get(column)))
                        .toList(),
                sorting);
    }

    /** The order of the pivoted rows. A sort key that differs among a row's entries gets a column with the first of their values. */
    private Ordering ofRows(Ordering ordering, Frame rows, List<Term> keys, Map<Term, Column> columns) {
        Column value;
        if (!(ordering.term().node() instanceof Node.Key key)) {
            value = rows.column(ordering.term());
        } else if (pivot.goesByValue(key.level())) {
            Column place = rows.column(query.terms().place(List.of(key.level())));
            value = ordering.direction() == Step.Direction.MEMBER_ORDER
                    ? place
                    : functions.when(rows.value(key.level()).isNotNull(), place);
        } else {
            return ordering;
        }
        Term first = query.terms().scratch(Type.OTHER, "first entry");
        columns.put(
                first,
                (ordering.direction() == Step.Direction.DESCENDING ? functions.max(value) : functions.min(value))
                        .over(Window.partitionBy(AggregateOperator.partition(rows, keys))));
        return new Ordering(first, ordering.direction());
    }

    private static String text(@Nullable Object value) {
        return value == null ? "null" : ValueText.of(value);
    }

    /** The values in the order of the first members that have them. */
    private List<String> members(Frame rows) {
        Column value = rows.value(pivot.level());
        Column place = rows.column(query.terms().place(List.of(pivot.level())));
        Dataset<Row> values =
                rows.data().groupBy(value.as("value")).agg(functions.min(place).as("place"));
        List<Row> first = values.orderBy("place").select("value").takeAsList(Ending.Pivot.MOST_COLUMNS + 1);
        if (first.size() * plan.measures().size() > Ending.Pivot.MOST_COLUMNS) {
            throw pivot.tooWide(values.count() * plan.measures().size());
        }
        return first.stream().map(row -> text(row.get(0))).distinct().toList();
    }
}
