package org.primecube.reference;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Ending;
import org.primecube.algebra.Output;
import org.primecube.algebra.SortKey;
import org.primecube.model.Level;
import org.primecube.reference.Place.Cell;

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
        List<SortKey> keys = output.order().stream()
                .filter(key -> !(key instanceof SortKey.ByMember by)
                        || others.stream().anyMatch(level -> level.rollsUpTo(by.level())))
                .toList();
        Map<List<Member>, Map<@Nullable Object, Cell>> sheet = new LinkedHashMap<>();
        for (Cell cell : entries.stream().sorted(order.of(keys, others)).toList()) {
            Member member = cell.member(pivot.level());
            if (sheet.computeIfAbsent(cell.membersAt(others), absent -> new HashMap<>())
                            .put(member.value(), cell)
                    != null) {
                throw pivot.twoInOnePlace(member.toString());
            }
        }
        List<List<@Nullable Object>> rows = new ArrayList<>();
        sheet.forEach((members, cells) -> {
            List<@Nullable Object> row = new ArrayList<>();
            members.forEach(member -> row.add(member.shown()));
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
}
