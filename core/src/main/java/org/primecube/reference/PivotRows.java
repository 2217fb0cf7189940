package org.primecube.reference;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Ending;
import org.primecube.algebra.ir.Output;
import org.primecube.algebra.ir.SortKey;
import org.primecube.model.Level;
import org.primecube.reference.data.Member;
import org.primecube.reference.data.Place;
import org.primecube.reference.data.Place.Cell;

/** The rows of {@code pivot}. {@code entries} are the flagged cells. */
record PivotRows(
        Output output, Ending.Pivot pivot, List<Cell> entries, Transformations transformations, RowOrder order) {
    /** For each value that becomes a column, the first member that has it. */
    List<Member> columns() {
        Set<Optional<Object>> seen = new HashSet<>();
        List<Member> columns = entries.stream()
                .map(cell -> cell.member(pivot.level()))
                .sorted(Member.ORDER)
                .filter(member -> seen.add(Optional.ofNullable(member.value())))
                .toList();
        long width = (long) columns.size() * output.measures().size();
        if (width > Ending.Pivot.MOST_COLUMNS) {
            throw pivot.tooWide(width);
        }
        return columns;
    }

    List<List<@Nullable Object>> rows() {
        List<Member> columns = columns();
        List<Level> others = output.levels().stream()
                .filter(level -> !level.equals(pivot.level()))
                .toList();
        Map<List<Object>, Map<@Nullable Object, Cell>> sheet = new HashMap<>();
        for (Cell cell : entries) {
            Member member = cell.member(pivot.level());
            List<Object> row = others.stream()
                    .map(level -> pivot.goesByValue(level)
                            ? Optional.ofNullable(cell.member(level).value())
                            : (Object) cell.member(level))
                    .toList();
            if (sheet.computeIfAbsent(row, absent -> new HashMap<>()).put(member.value(), cell) != null) {
                throw pivot.twoInOnePlace(member.toString());
            }
        }
        List<List<@Nullable Object>> rows = new ArrayList<>();
        sheet.values().stream()
                .sorted(Comparator.comparing(Map::values, rowOrder(others)))
                .forEachOrdered(cells -> {
                    List<@Nullable Object> row = new ArrayList<>();
                    cells.values().iterator().next().membersAt(others).forEach(member -> row.add(member.shown()));
                    for (Member column : columns) {
                        Cell cell = cells.get(column.value());
                        output.measures()
                                .values()
                                .forEach(value -> row.add(cell == null ? null : transformations.shown(value, cell)));
                    }
                    rows.add(row);
                });
        return rows;
    }

    private Comparator<Collection<Cell>> rowOrder(List<Level> others) {
        List<Comparator<Place>> keys = Stream.concat(
                        output.order().stream()
                                .filter(key ->
                                        !(key instanceof SortKey.ByMember by) || pivot.sortsBy(by.level(), others))
                                .map(order::of),
                        others.stream().map(level -> Place.order(List.of(level))))
                .toList();
        return (left, right) -> keys.stream()
                .map(key -> key.compare(Collections.min(left, key), Collections.min(right, key)))
                .filter(sign -> sign != 0)
                .findFirst()
                .orElse(0);
    }
}
