package org.primecube.algebra.period;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the dates and years that the values of a level stand for. */
public final class PeriodLabels {
    private static final String YEAR = "(19\\d\\d|2[01]\\d\\d)";
    private static final Pattern DAY = Pattern.compile("(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)");
    private static final Pattern MONTH = Pattern.compile(YEAR + "[-/]?(\\d\\d)");
    private static final Pattern YEAR_ALONE = Pattern.compile("\\D*" + YEAR + "\\D*");
    private static final Pattern FISCAL_YEAR = Pattern.compile("(?i)FY[- ']?\\d\\d");
    private static final Pattern YEAR_IN_TEXT = Pattern.compile("\\D*(\\d{4}|\\d\\d)(?:\\D.*)?");
    private static final String MONTH_NAME = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
    private static final Pattern PERIOD =
            Pattern.compile("(?i)\\D*" + YEAR + "\\D*\\d.*|.*(?:\\d|" + MONTH_NAME + ")\\D*" + YEAR + "\\D*");

    /** Two digits that their neighbours show to be a year: Mar-24, Q1 24, 24Q1, FY24 or '24. */
    private static final Pattern SHORT_YEAR = Pattern.compile(
            "(?i)(?:fy ?|'|(?:" + MONTH_NAME + "|[qh]\\d)[-/ ]?|^(?=\\d\\d[- ]?[qh]\\d))(\\d\\d)(?!\\d)");

    /** A year of two digits is of the 1900s from here on. */
    private static final int CENTURY_PIVOT = 70;

    private PeriodLabels() {}

    /** One text for a value, whatever type it came in. A timestamp at midnight is its date. */
    public static @Nullable String text(@Nullable Object value) {
        if (value instanceof java.sql.Date date) {
            return date.toLocalDate().toString();
        } else if (value instanceof java.sql.Timestamp timestamp) {
            return text(timestamp.toInstant());
        } else if (value instanceof Instant instant) {
            return text(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
        } else if (value instanceof LocalDateTime time && time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            return time.toLocalDate().toString();
        } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            return new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
        }
        return value == null ? null : value.toString();
    }

    /**
     * The date of each label that is one, where most are: a date table may have a row for the unknown date. A month, as in 2024-03 or
     * 202403, stands for its first day, unless a label such as 202413 shows that these are no months.
     */
    static Map<String, LocalDate> dates(Collection<String> labels) {
        Map<String, LocalDate> dates = new HashMap<>();
        for (String label : labels) {
            Matcher day = DAY.matcher(label);
            Matcher month = MONTH.matcher(label);
            if (day.matches()) {
                date(day, day.group(3)).ifPresent(date -> dates.put(label, date));
            } else if (month.matches()) {
                Optional<LocalDate> first = date(month, "1");
                if (first.isEmpty()) {
                    return Map.of();
                }
                dates.put(label, first.get());
            }
        }
        return 2 * dates.size() > labels.size() ? dates : Map.of();
    }

    static boolean isDay(String label) {
        Matcher day = DAY.matcher(label);
        return day.matches() && date(day, day.group(3)).isPresent();
    }

    /** Whether a label has a year and a part of it, as 2024-W01, Mar 2024 and 2024-03-01 do. */
    static boolean namesOnePeriod(String label) {
        return PERIOD.matcher(label).matches();
    }

    private static Optional<LocalDate> date(Matcher yearAndMonth, String day) {
        try {
            return Optional.of(LocalDate.of(
                    Integer.parseInt(yearAndMonth.group(1)),
                    Integer.parseInt(yearAndMonth.group(2)),
                    Integer.parseInt(day)));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** The year of a label such as 2024, FY2024 or FY24. */
    static Optional<Long> year(String label) {
        if (FISCAL_YEAR.matcher(label).matches()) {
            return leadingYear(label);
        }
        Matcher year = YEAR_ALONE.matcher(label);
        return year.matches() ? Optional.of(Long.valueOf(year.group(1))) : Optional.empty();
    }

    /** The year of a label that is known to name one. Unlike {@link #year}, it reads Y24 and 2024/25 too. */
    static Optional<Long> leadingYear(String label) {
        Matcher year = YEAR_IN_TEXT.matcher(label);
        return year.matches() && (year.group(1).length() == 4 || !year.group(1).equals(label))
                ? Optional.of(withCentury(Long.parseLong(year.group(1))))
                : Optional.empty();
    }

    private static long withCentury(long year) {
        return year >= 100 ? year : year + (year < CENTURY_PIVOT ? 2000 : 1900);
    }

    /** The label with its year replaced by the distance from {@code year}, at most 1. So 2023-07 in 2024 and 2024-07 in 2025 give one text. */
    static Optional<String> relativeTo(long year, String label) {
        for (long distance : new long[] {0, -1, 1}) {
            int at = label.indexOf(Long.toString(year + distance));
            if (at >= 0) {
                return Optional.of(label.substring(0, at) + "{" + distance + "}" + label.substring(at + 4));
            }
        }
        Matcher digits = SHORT_YEAR.matcher(label);
        if (digits.find()) {
            long distance = withCentury(Long.parseLong(digits.group(1))) - year;
            if (Math.abs(distance) <= 1) {
                return Optional.of(
                        label.substring(0, digits.start(1)) + "{" + distance + "}" + label.substring(digits.end(1)));
            }
        }
        return Optional.empty();
    }
}
