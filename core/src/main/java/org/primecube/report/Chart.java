package org.primecube.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.io.ValueText;
import org.primecube.report.Points.Point;

/**
 * One measure, drawn. Nothing is stacked or added up, since a measure need not be additive.
 *
 * @param note what the chart leaves out, if anything
 */
record Chart(String measure, Kind kind, List<String> categories, List<Series> series, String note) {
    enum Kind {
        LINES,
        BARS
    }

    /** It has a value, or null, for each category. */
    record Series(String name, List<@Nullable Number> values) {
        double peak() {
            return values.stream()
                    .filter(Objects::nonNull)
                    .mapToDouble(value -> Math.abs(value.doubleValue()))
                    .max()
                    .orElse(0);
        }
    }

    private static final int MOST_LINES = 8;
    private static final int MOST_BARS_IN_A_GROUP = 6;
    private static final int MOST_GROUPS = 25;
    private static final int MOST_BARS = 48;

    /** Lines over time. */
    static Optional<Chart> lines(String measure, Points points) {
        if (!points.areNamedApart()) {
            return Optional.empty();
        }
        return TimeAxis.of(points).map(axis -> {
            List<Series> all = series(
                    points,
                    points.without(axis.levels()),
                    axis.labels().size(),
                    point -> axis.places().get(point.at(axis.levels())));
            List<Series> highest = all.stream()
                    .sorted(Comparator.comparingDouble(Series::peak).reversed())
                    .limit(MOST_LINES)
                    .toList();
            String note = (all.size() > MOST_LINES
                            ? "The " + MOST_LINES + " lines with the largest values, of " + Labels.count(all.size())
                                    + ". "
                            : "")
                    + (axis.places().size() < points.distinct(axis.levels()).size()
                            ? "Rows with no date are not drawn."
                            : "");
            return new Chart(measure, Kind.LINES, axis.labels(), all.size() > MOST_LINES ? highest : all, note);
        });
    }

    /** A group of bars for each row of a pivot, or for the members of the last dimension where they are few. */
    static Optional<Chart> groupedBars(String measure, Points points) {
        List<Integer> inner = points.ofDimension(points.levels().size() - 1);
        List<Integer> outer = points.without(inner);
        int inGroup = points.distinct(inner).size();
        if (outer.isEmpty() || inGroup > MOST_BARS_IN_A_GROUP || !points.areNamedApart()) {
            return Optional.empty();
        }
        List<List<@Nullable Object>> groups = points.distinct(outer);
        List<List<@Nullable Object>> shown = groups.stream()
                .limit(Math.min(MOST_GROUPS, MOST_BARS / inGroup))
                .toList();
        List<Series> series = series(points, inner, shown.size(), point -> {
            int place = shown.indexOf(point.at(outer));
            return place < 0 ? null : place;
        });
        return Optional.of(new Chart(
                measure,
                Kind.BARS,
                shown.stream().map(Labels::members).toList(),
                series,
                firstOf(shown.size(), groups.size(), "groups")));
    }

    /** A bar for each value, in the table's order. */
    static Chart bars(String measure, Points points) {
        List<Point> all =
                points.points().stream().filter(point -> point.value() != null).toList();
        List<Point> shown = all.stream().limit(MOST_GROUPS).toList();
        return new Chart(
                measure,
                Kind.BARS,
                shown.stream().map(point -> Labels.members(point.members())).toList(),
                List.of(new Series(
                        "", shown.stream().<@Nullable Number>map(Point::value).toList())),
                firstOf(shown.size(), all.size(), "values"));
    }

    /** For report.js. It can stand in a script element, since it holds no {@code <}. */
    String json() {
        String drawn = series.stream()
                .map(one -> "{\"name\":" + ValueText.json(one.name())
                        + ",\"values\":" + array(one.values().stream())
                        + ",\"texts\":"
                        + array(one.values().stream().map(value -> value == null ? "" : Labels.number(value))) + "}")
                .collect(joining(",", "[", "]"));
        return ("{\"lines\":" + (kind == Kind.LINES) + ",\"categories\":" + array(categories.stream()) + ",\"series\":"
                        + drawn + "}")
                .replace("<", "\\u003c");
    }

    private static String array(Stream<? extends @Nullable Object> values) {
        return values.map(ValueText::json).collect(joining(",", "[", "]"));
    }

    private static List<Series> series(
            Points points, List<Integer> levels, int length, Function<Point, @Nullable Integer> placeOf) {
        Map<List<@Nullable Object>, Series> series = new LinkedHashMap<>();
        for (Point point : points.points()) {
            Integer place = placeOf.apply(point);
            if (place != null) {
                series.computeIfAbsent(
                                point.at(levels),
                                members -> new Series(Labels.members(members), Arrays.asList(new Number[length])))
                        .values()
                        .set(place, point.value());
            }
        }
        return new ArrayList<>(series.values());
    }

    private static String firstOf(int shown, int all, String things) {
        return shown < all ? "The first " + shown + " of " + Labels.count(all) + " " + things + "." : "";
    }
}
