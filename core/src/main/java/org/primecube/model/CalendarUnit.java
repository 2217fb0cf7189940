package org.primecube.model;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.primecube.script.Name;
import org.primecube.script.Position;

/**
 * The levels of a calendar. A member has a number, and numbers are consecutive as the calendar runs: the month after number n is n + 1.
 *
 * <p>{@code fiscalStart} is the first month of the fiscal year, from 1 to 12.
 */
public enum CalendarUnit {
    DAY("Day", "'2014-01-05'"),
    MONTH("Month", "'2014-01'"),
    QUARTER("Quarter", "'2014-Q1'"),
    SEMESTER("Semester", "'2014-H1'"),
    YEAR("Year", "2014"),
    WEEK("Week", "'2014-W01'"),
    WEEK_YEAR("WeekYear", "2014"),
    WEEKDAY("Weekday", "'Monday'"),
    FISCAL_QUARTER("FiscalQuarter", "'FY2015-Q1'"),
    FISCAL_YEAR("FiscalYear", "2015");

    private static final List<String> WEEKDAYS =
            List.of("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday");
    private static final Pattern YEAR_AND_PART = Pattern.compile("(?:FY)?(\\d{4})(?:-[QHW]?(\\d{1,2}))?");
    /** Day 0, the first of January 1970, is three days after a Monday. */
    private static final int DAYS_SINCE_MONDAY = 3;

    private final String levelName;
    private final String example;

    CalendarUnit(String levelName, String example) {
        this.levelName = levelName;
        this.example = example;
    }

    public static CalendarUnit of(Level level) {
        return Arrays.stream(values())
                .filter(unit -> unit.levelName.equals(level.name()))
                .findFirst()
                .orElseThrow();
    }

    public static Dimension dimension(String name, Origin.Calendar calendar) {
        List<CalendarUnit> units = Arrays.stream(values())
                .filter(unit -> calendar.fiscalYearStarts() > 0 || (unit != FISCAL_QUARTER && unit != FISCAL_YEAR))
                .toList();
        return new Dimension(
                name,
                calendar,
                units.stream()
                        .map(unit -> new Dimension.Draft(
                                unit.levelName,
                                new Name(unit.levelName, Position.NONE),
                                null,
                                OptionalInt.empty(),
                                unit.parents().stream()
                                        .filter(units::contains)
                                        .map(units::indexOf)
                                        .toList()))
                        .toList());
    }

    private List<CalendarUnit> parents() {
        return switch (this) {
            case DAY -> List.of(MONTH, WEEK, WEEKDAY);
            case MONTH -> List.of(QUARTER, FISCAL_QUARTER);
            case QUARTER -> List.of(SEMESTER);
            case SEMESTER -> List.of(YEAR);
            case WEEK -> List.of(WEEK_YEAR);
            case FISCAL_QUARTER -> List.of(FISCAL_YEAR);
            case YEAR, WEEK_YEAR, WEEKDAY, FISCAL_YEAR -> List.of();
        };
    }

    /** A member as a script writes it. */
    public String example() {
        return example;
    }

    /** The number of the member that holds this day. */
    public int number(LocalDate day, int fiscalStart) {
        int month = day.getYear() * 12 + day.getMonthValue() - 1;
        return switch (this) {
            case DAY -> (int) day.toEpochDay();
            case MONTH -> month;
            case QUARTER -> Math.floorDiv(month, 3);
            case SEMESTER -> Math.floorDiv(month, 6);
            case YEAR -> day.getYear();
            case WEEK -> Math.floorDiv((int) day.toEpochDay() + DAYS_SINCE_MONDAY, 7);
            case WEEK_YEAR -> day.get(IsoFields.WEEK_BASED_YEAR);
            case WEEKDAY -> day.getDayOfWeek().getValue() - 1;
            case FISCAL_QUARTER -> Math.floorDiv(month + lead(fiscalStart), 3);
            case FISCAL_YEAR -> Math.floorDiv(month + lead(fiscalStart), 12);
        };
    }

    /** The first day of a member; for a weekday, some day that is one. */
    public LocalDate firstDay(int number, int fiscalStart) {
        return switch (this) {
            case DAY -> LocalDate.ofEpochDay(number);
            case MONTH -> month(number);
            case QUARTER -> month(number * 3);
            case SEMESTER -> month(number * 6);
            case YEAR -> month(number * 12);
            case WEEK -> LocalDate.ofEpochDay(number * 7L - DAYS_SINCE_MONDAY);
            case WEEK_YEAR -> LocalDate.of(number, 1, 4).with(DayOfWeek.MONDAY);
            case WEEKDAY -> LocalDate.ofEpochDay((long) number - DAYS_SINCE_MONDAY);
            case FISCAL_QUARTER -> month(number * 3 - lead(fiscalStart));
            case FISCAL_YEAR -> month(number * 12 - lead(fiscalStart));
        };
    }

    /** A member's place in its member of a level above. Days keep their day number from month to month, so each earlier month counts as 31. */
    public long place(int number, CalendarUnit above, int fiscalStart) {
        LocalDate day = firstDay(number, fiscalStart);
        if (above == WEEKDAY) {
            return WEEK.number(day, fiscalStart);
        }
        LocalDate start = above.firstDay(above.number(day, fiscalStart), fiscalStart);
        return this == DAY && above != WEEK && above != WEEK_YEAR
                ? 31L * (MONTH.number(day, fiscalStart) - MONTH.number(start, fiscalStart)) + day.getDayOfMonth() - 1
                : (long) number - number(start, fiscalStart);
    }

    /** The member as it is shown: a {@code LocalDate}, an {@code Integer} or a {@code String}. */
    public Object member(int number) {
        return switch (this) {
            case DAY -> LocalDate.ofEpochDay(number);
            case MONTH -> part("%04d-%02d", number, 12);
            case QUARTER -> part("%04d-Q%d", number, 4);
            case SEMESTER -> part("%04d-H%d", number, 2);
            case FISCAL_QUARTER -> part("FY%04d-Q%d", number, 4);
            case YEAR, WEEK_YEAR, FISCAL_YEAR -> number;
            case WEEKDAY -> WEEKDAYS.get(number);
            case WEEK -> {
                LocalDate monday = firstDay(number, 1);
                yield String.format(
                        Locale.ROOT,
                        "%04d-W%02d",
                        monday.get(IsoFields.WEEK_BASED_YEAR),
                        monday.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
            }
        };
    }

    /** The number of the member that is shown as exactly this text. */
    public OptionalInt parse(String text) {
        try {
            int number = guess(text);
            return member(number).toString().equals(text) ? OptionalInt.of(number) : OptionalInt.empty();
        } catch (DateTimeException | NumberFormatException e) {
            return OptionalInt.empty();
        }
    }

    private int guess(String text) {
        Matcher matcher = YEAR_AND_PART.matcher(text);
        boolean matches = matcher.matches();
        int year = matches ? Integer.parseInt(matcher.group(1)) : 0;
        int part = matches && matcher.group(2) != null ? Integer.parseInt(matcher.group(2)) - 1 : 0;
        return switch (this) {
            case DAY -> (int) LocalDate.parse(text).toEpochDay();
            case MONTH -> year * 12 + part;
            case QUARTER, FISCAL_QUARTER -> year * 4 + part;
            case SEMESTER -> year * 2 + part;
            case YEAR, WEEK_YEAR, FISCAL_YEAR -> Integer.parseInt(text);
            case WEEK -> number(WEEK_YEAR.firstDay(year, 1), 1) + part;
            case WEEKDAY -> Math.max(0, WEEKDAYS.indexOf(text));
        };
    }

    private static String part(String format, int number, int perYear) {
        return String.format(Locale.ROOT, format, Math.floorDiv(number, perYear), Math.floorMod(number, perYear) + 1);
    }

    private static LocalDate month(int number) {
        return LocalDate.of(Math.floorDiv(number, 12), Math.floorMod(number, 12) + 1, 1);
    }

    /** The months by which a fiscal year, named for the year in which it ends, starts before that year. */
    private static int lead(int fiscalStart) {
        return (13 - fiscalStart) % 12;
    }
}
