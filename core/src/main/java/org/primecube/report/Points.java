package org.primecube.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.model.Level;

/** One measure's values, each with a member of every level. A pivot is unfolded, with its level last, and totals are left out. */
record Points(List<Level> levels, List<Point> points) {
    record Point(List<@Nullable Object> members, @Nullable Number value) {
        List<@Nullable Object> at(List<Integer> levels) {
            return levels.stream().<@Nullable Object>map(members::get).toList();
        }
    }

    static Points of(Sheet sheet, int measure) {
        int levels = sheet.levels().size();
        List<Point> points = new ArrayList<>();
        for (List<@Nullable Object> row : sheet.rows()) {
            for (int column = levels + measure;
                    column < sheet.width() && sheet.groupingId(row) == 0;
                    column += sheet.measures().size()) {
                List<@Nullable Object> members = new ArrayList<>(row.subList(0, levels));
                if (sheet.pivot() != null) {
                    members.add(sheet.member(column));
                }
                Number value = row.get(column) instanceof Number number && Double.isFinite(number.doubleValue())
                        ? number
                        : null;
                points.add(new Point(members, value));
            }
        }
        return new Points(
                Stream.concat(sheet.levels().stream(), Stream.ofNullable(sheet.pivot()))
                        .toList(),
                points);
    }

    boolean hasValues() {
        return points.stream().anyMatch(point -> point.value() != null);
    }

    /** Two members can be shown alike, as the Springfields of two states are. */
    boolean areNamedApart() {
        return distinct(all()).size() == points.size();
    }

    List<Integer> all() {
        return IntStream.range(0, levels.size()).boxed().toList();
    }

    /** The places of the levels of this level's dimension. */
    List<Integer> ofDimension(int level) {
        return all().stream()
                .filter(other ->
                        levels.get(other).dimension().equals(levels.get(level).dimension()))
                .toList();
    }

    List<Integer> without(List<Integer> some) {
        return all().stream().filter(level -> !some.contains(level)).toList();
    }

    /** In the order in which they first come. */
    List<List<@Nullable Object>> distinct(List<Integer> some) {
        return points.stream().map(point -> point.at(some)).distinct().toList();
    }
}
