package org.primecube.algebra.period;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.primecube.model.Level;
import org.primecube.script.Name;

/**
 * A way to cut the calendar into numbered periods, which the members of a level of a date table may follow.
 *
 * @param offset the days after a Monday, or the months after January, at which a period starts
 */
record CalendarGrid(Unit unit, int length, int offset) {
    static final CalendarGrid DAYS = new CalendarGrid(Unit.DAY, 1, 0);
    static final CalendarGrid WEEKS = new CalendarGrid(Unit.DAY, 7, 0);
    static final CalendarGrid MONTHS = new CalendarGrid(Unit.MONTH, 1, 0);
    static final CalendarGrid QUARTERS = new CalendarGrid(Unit.MONTH, 3, 0);
    static final CalendarGrid SEMESTERS = new CalendarGrid(Unit.MONTH, 6, 0);
    static final CalendarGrid YEARS = new CalendarGrid(Unit.MONTH, 12, 0);
    static final CalendarGrid WEEK_YEARS = new CalendarGrid(Unit.WEEK_YEAR, 1, 0);

    private static final long A_MONDAY = LocalDate.of(1970, 1, 5).toEpochDay();

    enum Unit {
        DAY,
        MONTH,
        WEEK_YEAR
    }

    /** The first and the last date that a member has. */
    record Range(LocalDate first, LocalDate last) {
        Range span(Range other) {
            return new Range(
                    first.isBefore(other.first) ? first : other.first, last.isAfter(other.last) ? last : other.last);
        }

        long days() {
            return ChronoUnit.DAYS.between(first, last) + 1;
        }
    }

    /** The grids that a level's name or column speaks of, finest first. Sparse dates fit many grids, and the name tells which is meant. */
    static List<CalendarGrid> namedBy(Level level) {
        String name = Name.fold(level.name() + " " + level.column().text());
        return Stream.of(
                        name.contains("week") ? List.of(WEEKS) : List.<CalendarGrid>of(),
                        name.contains("month") ? List.of(MONTHS) : List.<CalendarGrid>of(),
                        name.matches(".*(quarter|qtr).*") ? List.of(QUARTERS) : List.<CalendarGrid>of(),
                        name.matches(".*(semester|half).*") ? List.of(SEMESTERS) : List.<CalendarGrid>of(),
                        name.contains("year") ? years(level) : List.<CalendarGrid>of())
                .flatMap(List::stream)
                .toList();
    }

    /** The two kinds of year, the likelier for this level first. */
    static List<CalendarGrid> years(Level level) {
        return Name.fold(level.name() + " " + level.column().text()).matches(".*(week|iso).*")
                ? List.of(WEEK_YEARS, YEARS)
                : List.of(YEARS, WEEK_YEARS);
    }

    /** This grid at each offset at which none of the ranges crosses into a second period. */
    Stream<CalendarGrid> holding(Collection<Range> ranges) {
        return IntStream.range(0, length)
                .mapToObj(start -> new CalendarGrid(unit, length, start))
                .filter(grid -> ranges.stream().allMatch(range -> grid.number(range.first) == grid.number(range.last)));
    }

    boolean isWeekly() {
        return unit == Unit.DAY && length == WEEKS.length;
    }

    /** Whether each range has a period of its own. */
    boolean separates(Collection<Range> ranges) {
        return ranges.stream().map(range -> number(range.first)).distinct().count() == ranges.size();
    }

    /** Whether the ranges' periods follow each other with none left out. */
    boolean isCoveredBy(Collection<Range> ranges) {
        var numbers = ranges.stream().mapToLong(range -> number(range.first)).summaryStatistics();
        return numbers.getMax() - numbers.getMin() + 1 == ranges.size();
    }

    long number(LocalDate day) {
        return switch (unit) {
            case DAY -> Math.floorDiv(day.toEpochDay() - A_MONDAY - offset, length);
            case MONTH -> Math.floorDiv(day.getYear() * 12L + day.getMonthValue() - 1 - offset, length);
            case WEEK_YEAR -> day.get(IsoFields.WEEK_BASED_YEAR);
        };
    }

    /** The first day of the period that holds this one. */
    LocalDate start(LocalDate day) {
        long first = number(day) * length + offset;
        return switch (unit) {
            case DAY -> LocalDate.ofEpochDay(first + A_MONDAY);
            case MONTH -> LocalDate.of(0, 1, 1).plusMonths(first);
            case WEEK_YEAR -> LocalDate.of((int) first, 1, 4).with(DayOfWeek.MONDAY);
        };
    }
}
