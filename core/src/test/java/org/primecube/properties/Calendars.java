package org.primecube.properties;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.time.temporal.IsoFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Draws a calendar with a few days near the turn of a year, and works out their members without the product's calendar. */
final class Calendars {
    private static final String NAME = "Time";

    /** Days from New Year: scattered, close together, and whole weeks, months and years apart. */
    private static final List<List<Integer>> OFFSETS = List.of(
            List.of(-200, -32, -4, -3, -1, 0, 2, 3, 6, 58, 59, 90, 181),
            List.of(-31, -8, -7, -4, -3, -2, -1, 0, 3, 6, 7, 30, 31),
            List.of(-365, -364, -307, -306, -92, -32, -1, 0, 30, 58, 59, 89, 90));

    private Calendars() {}

    static DrawnDimension draw(Draws draws) {
        DrawnLevel year = level("Year");
        DrawnLevel semester = level("Semester", year);
        DrawnLevel quarter = level("Quarter", semester);
        DrawnLevel fiscalYear = level("FiscalYear");
        DrawnLevel fiscalQuarter = level("FiscalQuarter", fiscalYear);
        DrawnLevel month = level("Month", quarter, fiscalQuarter);
        DrawnLevel weekday = new DrawnLevel(NAME, "Weekday", List.of(), null, "Time_weekday_number");
        List<DrawnLevel> levels =
                level("Day", month, level("Week", level("WeekYear")), weekday).andAbove();
        Map<String, String> types = new LinkedHashMap<>();
        levels.forEach(level -> types.put(
                level.column(),
                level.name().equals("Day") ? "date" : level.name().endsWith("Year") ? "int" : "string"));
        int fiscalStart = draws.between(2, 12);
        LocalDate newYear = LocalDate.of(draws.oneOf(List.of(1970, 2015, 2016, 2021)), 1, 1);
        List<Map<String, Object>> rows = draws.some(draws.oneOf(OFFSETS), 3, 8).stream()
                .map(offset -> row(newYear.plusDays(offset), fiscalStart))
                .toList();
        return new DrawnDimension(
                DrawnDimension.Origin.CALENDAR,
                levels,
                new DrawnTable(NAME, types, rows),
                List.of(Map.of()),
                List.of("calendar: {fiscal_year_starts: " + fiscalStart + "}"));
    }

    private static DrawnLevel level(String name, DrawnLevel... parents) {
        return new DrawnLevel(
                NAME,
                name,
                Stream.of(parents).flatMap(parent -> parent.andAbove().stream()).toList(),
                null,
                null);
    }

    private static Map<String, Object> row(LocalDate day, int fiscalStart) {
        LocalDate fiscal = day.plusMonths(13 - fiscalStart);
        int weekYear = day.get(IsoFields.WEEK_BASED_YEAR);
        int week = day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
        return Map.ofEntries(
                Map.entry("Time_Day", day),
                Map.entry("Time_Month", YearMonth.from(day).toString()),
                Map.entry("Time_Quarter", day.getYear() + "-Q" + day.get(IsoFields.QUARTER_OF_YEAR)),
                Map.entry("Time_Semester", day.getYear() + (day.getMonthValue() <= 6 ? "-H1" : "-H2")),
                Map.entry("Time_Year", day.getYear()),
                Map.entry("Time_Week", weekYear + (week < 10 ? "-W0" : "-W") + week),
                Map.entry("Time_WeekYear", weekYear),
                Map.entry("Time_Weekday", day.getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.ENGLISH)),
                Map.entry("Time_weekday_number", day.getDayOfWeek().getValue()),
                Map.entry("Time_FiscalQuarter", "FY" + fiscal.getYear() + "-Q" + fiscal.get(IsoFields.QUARTER_OF_YEAR)),
                Map.entry("Time_FiscalYear", fiscal.getYear()));
    }
}
