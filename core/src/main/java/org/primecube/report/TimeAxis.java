package org.primecube.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.primecube.io.ValueText;
import org.primecube.model.CalendarUnit;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.report.Points.Point;

/**
 * The periods of a result, from the first to the last. Those of a calendar have none left out, so a month with no row is a gap.
 *
 * @param levels the places of the levels that name a period
 * @param places where each period lies among the {@code labels}. The null member is no period.
 */
record TimeAxis(List<Integer> levels, List<String> labels, Map<List<@Nullable Object>, Integer> places) {
    private static final int MOST_PERIODS = 20_000;
    private static final String NAMES_OF_TIME = "(?i)(fiscal_?)?(year|semester|quarter|month|week|day|date|period)";

    static Optional<TimeAxis> of(Points points) {
        return points.all().stream()
                .flatMap(level -> along(points, level).stream())
                .filter(axis -> axis.places.size() > 1)
                .max(Comparator.comparingInt(axis -> axis.places.size()));
    }

    private static Optional<TimeAxis> along(Points points, int place) {
        Level level = points.levels().get(place);
        List<Integer> dimension = points.ofDimension(place);
        if (level.dimension().origin() instanceof Origin.Calendar) {
            CalendarUnit unit = CalendarUnit.of(level);
            List<Integer> implied = dimension.stream()
                    .filter(other -> level.rollsUpTo(points.levels().get(other)))
                    .toList();
            return unit == CalendarUnit.WEEKDAY ? Optional.empty() : calendar(points, place, implied, unit);
        }
        if (points.points().stream()
                .map(point -> point.members().get(place))
                .anyMatch(member -> member instanceof java.sql.Date || member instanceof LocalDate)) {
            return calendar(points, place, List.of(place), CalendarUnit.DAY);
        }
        return level.name().matches(NAMES_OF_TIME) ? listed(points, dimension) : Optional.empty();
    }

    private static Optional<TimeAxis> calendar(Points points, int place, List<Integer> levels, CalendarUnit unit) {
        Map<List<@Nullable Object>, Integer> numbers = new HashMap<>();
        for (Point point : points.points()) {
            OptionalInt number = unit.parse(Labels.member(point.members().get(place)));
            number.ifPresent(found -> numbers.put(point.at(levels), found));
        }
        int first = numbers.values().stream().min(Integer::compare).orElse(0);
        int last = numbers.values().stream().max(Integer::compare).orElse(0);
        if (last - first >= MOST_PERIODS) {
            return Optional.empty();
        }
        numbers.replaceAll((period, number) -> number - first);
        List<String> labels = IntStream.rangeClosed(first, last)
                .mapToObj(number -> ValueText.of(unit.member(number)))
                .toList();
        return Optional.of(new TimeAxis(levels, labels, numbers));
    }

    /** The order of a table's periods is known only from the rows, so one line must have them all. */
    private static Optional<TimeAxis> listed(Points points, List<Integer> levels) {
        int count = points.distinct(levels).size();
        List<Integer> others = points.without(levels);
        Map<List<@Nullable Object>, List<List<@Nullable Object>>> lines = new HashMap<>();
        points.points()
                .forEach(point -> lines.computeIfAbsent(point.at(others), line -> new ArrayList<>())
                        .add(point.at(levels)));
        return lines.values().stream()
                .filter(periods -> periods.size() == count)
                .findFirst()
                .map(periods -> {
                    Map<List<@Nullable Object>, Integer> places = new HashMap<>();
                    periods.forEach(period -> places.put(period, places.size()));
                    return new TimeAxis(
                            levels, periods.stream().map(Labels::members).toList(), places);
                });
    }
}
