package org.primecube.reference.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Scalars;
import org.primecube.model.Origin;

/** Joins a dimension's tables into one. A row with no match is null in the further columns, and one with several is repeated. */
final class Snowflake {
    private Snowflake() {}

    static Table read(Tables tables, Origin.Table origin) {
        Table table = Limits.read(tables, origin.source());
        for (Origin.Join join : origin.joins()) {
            table = joined(table, join, Limits.read(tables, join.source()));
        }
        return table;
    }

    /** The left join of two tables. A name that both have means the column of the left one. */
    private static Table joined(Table left, Origin.Join join, Table right) {
        int key = right.place(join.key());
        Map<Object, List<List<@Nullable Object>>> byKey = new HashMap<>();
        for (List<@Nullable Object> row : right.rows()) {
            Object value = Scalars.of(row.get(key));
            if (value != null) {
                byKey.computeIfAbsent(value, absent -> new ArrayList<>()).add(row);
            }
        }
        List<Integer> added = IntStream.range(0, right.columns().size())
                .filter(place ->
                        left.columns().stream().noneMatch(right.columns().get(place)::equalsIgnoreCase))
                .boxed()
                .toList();
        List<@Nullable Object> none =
                Arrays.asList(new @Nullable Object[right.columns().size()]);
        Object example = Keys.example(right, join.key());
        int column = left.place(join.column());
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (List<@Nullable Object> row : left.rows()) {
            List<List<@Nullable Object>> matches = byKey.get(Scalars.of(Keys.like(example, row.get(column))));
            for (List<@Nullable Object> match : matches == null ? List.of(none) : matches) {
                List<@Nullable Object> wider = new ArrayList<>(row);
                added.forEach(place -> wider.add(match.get(place)));
                rows.add(wider);
            }
            Limits.checkRows(join.source(), rows.size());
        }
        return new Table(
                Stream.concat(left.columns().stream(), added.stream().map(right.columns()::get))
                        .toList(),
                rows);
    }
}
