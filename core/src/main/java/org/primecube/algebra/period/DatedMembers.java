package org.primecube.algebra.period;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.period.Alignment.Child;
import org.primecube.algebra.period.CalendarGrid.Range;
import org.primecube.model.Level;

/** The members of a level of a date table and their parents, laid on the calendar by the dates that they have. */
final class DatedMembers {
    private static final int WEEK = 7;
    private static final int WEEKS_52 = 52 * WEEK;
    private static final int LONGEST_MONTH = 31;

    private final Level level;
    private final Map<Long, Long> years;
    private final Map<Child, Range> children = new HashMap<>();
    private final NavigableMap<Long, Range> parents = new TreeMap<>();
    private final Optional<CalendarGrid> parentGrid;
    /** Whether the dates are only those of a level above, and so say nothing of where a member lies in it. */
    private final boolean tooCoarse;

    /**
     * @param years the year of each parent, where they are years
     * @param rows the values of {@code columns}, which has the level and all above it. The column with the most dates gives the dates.
     */
    DatedMembers(
            Level level,
            Level parent,
            List<Child> members,
            Map<Long, Long> years,
            List<Level> columns,
            List<List<@Nullable String>> rows) {
        this.level = level;
        this.years = years;
        int column = 0;
        Map<String, LocalDate> dates = Map.of();
        for (int index = 0; index < columns.size(); index++) {
            int candidate = index;
            Map<String, LocalDate> found = PeriodLabels.dates(rows.stream()
                    .map(row -> row.get(candidate))
                    .filter(Objects::nonNull)
                    .collect(Collectors.toSet()));
            if (found.size() > dates.size()) {
                column = index;
                dates = found;
            }
        }
        Level dating = columns.get(column);
        this.tooCoarse = parent.rollsUpTo(dating)
                || (!dating.equals(level)
                        && level.rollsUpTo(dating)
                        && dates.keySet().stream().noneMatch(PeriodLabels::isDay));
        List<Integer> spelling = level.andAbove().stream().map(columns::indexOf).toList();
        Map<List<@Nullable String>, Range> ranges = new HashMap<>();
        for (List<@Nullable String> row : rows) {
            String label = row.get(column);
            LocalDate date = label == null ? null : dates.get(label);
            if (date != null) {
                ranges.merge(spelling.stream().map(row::get).toList(), new Range(date, date), Range::span);
            }
        }
        for (Child member : members) {
            Range range = ranges.get(member.values());
            if (range != null && (years.isEmpty() || years.containsKey(member.parent()))) {
                children.put(member, range);
                parents.merge(member.parent(), range, Range::span);
            }
        }
        this.parentGrid = children.isEmpty() ? Optional.empty() : parentGrid(parent);
    }

    /** The calendar grid that the parents follow. One that the level's name does not suggest may fit by chance, so it must have no gaps. */
    private Optional<CalendarGrid> parentGrid(Level parent) {
        Collection<Range> ranges = parents.values();
        if (!years.isEmpty()) {
            return named(CalendarGrid.years(parent), ranges).findFirst();
        }
        return Stream.concat(
                        named(CalendarGrid.namedBy(parent), ranges),
                        fitting(
                                        ranges,
                                        CalendarGrid.MONTHS,
                                        CalendarGrid.WEEKS,
                                        CalendarGrid.QUARTERS,
                                        CalendarGrid.SEMESTERS,
                                        CalendarGrid.YEARS,
                                        CalendarGrid.WEEK_YEARS)
                                .filter(grid -> grid.isCoveredBy(ranges)))
                .findFirst();
    }

    /** The grids among these that fit the ranges. Weeks may fit loosely, since the end of a year may cut one into two members. */
    private static Stream<CalendarGrid> named(List<CalendarGrid> grids, Collection<Range> ranges) {
        return grids.stream()
                .flatMap(grid -> grid.holding(ranges))
                .filter(grid -> grid.isWeekly() || grid.separates(ranges));
    }

    private static Stream<CalendarGrid> fitting(Collection<Range> ranges, CalendarGrid... grids) {
        return Stream.of(grids).flatMap(grid -> grid.holding(ranges)).filter(grid -> grid.separates(ranges));
    }

    /** The number of each parent's period; empty where the parents are no periods of the calendar. */
    Map<Long, Long> places() {
        Map<Long, Long> places = new HashMap<>();
        parentGrid.ifPresent(
                grid -> parents.forEach((parent, range) -> places.put(parent, grid.number(range.first()))));
        return places;
    }

    private boolean areSingleDates() {
        return children.values().stream().allMatch(range -> range.days() == 1);
    }

    private boolean areMonthEnds() {
        return areSingleDates()
                && children.values().stream()
                        .allMatch(range -> range.first().plusDays(1).getDayOfMonth() == 1);
    }

    private boolean areWeeklyDates() {
        List<LocalDate> dates =
                children.values().stream().map(Range::first).sorted().toList();
        return areSingleDates()
                && dates.stream().map(LocalDate::getDayOfWeek).distinct().count() == 1
                && children.values().stream()
                                .map(range -> CalendarGrid.MONTHS.number(range.first()))
                                .distinct()
                                .count()
                        < dates.size();
    }

    /** The phases of members that are days. Dates that stand for their weeks, or end their months, are not. */
    Map<Child, Object> dayPhases() {
        if (tooCoarse || !areSingleDates() || areMonthEnds() || areWeeklyDates()) {
            return Map.of();
        }
        if (parentGrid.isPresent()) {
            CalendarGrid grid = parentGrid.get();
            return phases((child, day) -> grid.unit() == CalendarGrid.Unit.MONTH
                    ? dayAmongMonths(grid.start(day), day)
                    : ChronoUnit.DAYS.between(grid.start(day), day));
        }
        if (years.isEmpty()) {
            return Map.of();
        }
        return hasRetailYears()
                ? phases((child, day) -> ChronoUnit.DAYS.between(retailStart(child.parent()), day))
                : phases((child, day) -> dayAmongMonths(
                        LocalDate.of(requireNonNull(years.get(child.parent())).intValue(), 1, 1), day));
    }

    /** Days keep their day number from month to month. */
    private static long dayAmongMonths(LocalDate start, LocalDate day) {
        return LONGEST_MONTH * (CalendarGrid.MONTHS.number(day) - CalendarGrid.MONTHS.number(start))
                + day.getDayOfMonth();
    }

    /** Whether the years are of 52 or 53 whole weeks. */
    private boolean hasRetailYears() {
        return parents.values().stream().anyMatch(range -> range.days() == WEEKS_52 || range.days() == WEEKS_52 + WEEK)
                && parents.values().stream()
                                .skip(1)
                                .map(range -> range.first().getDayOfWeek())
                                .distinct()
                                .count()
                        == 1;
    }

    /** The first day of a retail year. The table may start inside its first year, which is then taken to have 52 weeks. */
    private LocalDate retailStart(long parent) {
        Range range = requireNonNull(parents.get(parent));
        return parent == parents.firstKey() && range.days() < WEEKS_52
                ? range.last().minusDays(WEEKS_52 - 1)
                : range.first();
    }

    /** The phases of members that are weeks, months, quarters or semesters. */
    Map<Child, Object> periodPhases() {
        if (tooCoarse || parentGrid.isEmpty()) {
            return Map.of();
        }
        CalendarGrid outer = parentGrid.get();
        if (areWeeklyDates()) {
            return phases((child, day) -> ChronoUnit.WEEKS.between(outer.start(day), day));
        }
        Collection<Range> ranges = children.values();
        return Stream.concat(
                        named(CalendarGrid.namedBy(level), ranges),
                        fitting(
                                ranges,
                                CalendarGrid.MONTHS,
                                CalendarGrid.QUARTERS,
                                CalendarGrid.SEMESTERS,
                                CalendarGrid.WEEKS))
                .findFirst()
                .map(grid -> phases((child, day) -> grid.number(day) - grid.number(outer.start(day))))
                .orElseGet(this::dayPhases);
    }

    private Map<Child, Object> phases(BiFunction<Child, LocalDate, Long> phase) {
        Map<Child, Object> phases = new HashMap<>();
        children.forEach((child, range) -> phases.put(child, phase.apply(child, range.first())));
        return phases;
    }
}
