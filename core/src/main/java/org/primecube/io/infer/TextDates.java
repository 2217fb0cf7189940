package org.primecube.io.infer;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses dates as people write them: 2024-01-31, 31/01/2024, 1/31/24, 31.1.2024, 31-Jan-24, January 31, 2024; each with or without a time. */
public final class TextDates {
    private static final int ISO_LENGTH = "2014-01-05".length();
    private static final int SHORTEST = "1/1/24".length();
    private static final int LONGEST = 80;

    /** A year of two digits lies between 1969 and 2068, as in POSIX. */
    private static final int FIRST_SHORT_YEAR = 69;

    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?";
    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
    private static final Pattern NUMBERS =
            Pattern.compile("(\\d{4}|\\d\\d?)([./-]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)(?!\\d)");
    private static final Pattern DAY_FIRST = Pattern.compile(
            "(?i)" + WEEKDAY + DAY + "\\.?[ /-]?(?<month>[a-z]{3,9})\\.?,?[ /-]?(?<year>\\d{4}|\\d\\d)(?![\\d:])");
    private static final Pattern MONTH_FIRST =
            Pattern.compile("(?i)" + WEEKDAY + "(?<month>[a-z]{3,9})\\.?[ -]{1,2}" + DAY + ",?[ -](?<year>\\d{4})");
    private static final Pattern TIME =
            Pattern.compile("(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?:\\h?([AaPp])[Mm])?"
                    + " ?(Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?|[A-Za-z]+/[\\w/+-]+)?");
    private static final Pattern CODE = Pattern.compile("\\d\\d?([.-]) ?\\d\\d?\\1 ?\\d\\d?");

    private TextDates() {}

    /**
     * A date as a LocalDate, with a time as a LocalDateTime, and with a zone too as an Instant; null for what is none.
     * The order counts only where neither a first year of four digits nor a month's name tells it.
     */
    public static @Nullable Temporal parse(String text, DateOrder order) {
        if (text.length() < SHORTEST || text.length() > LONGEST) {
            return null;
        }
        try {
            if (isIso(text)) {
                return withTime(
                        LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)), text, ISO_LENGTH);
            }
            Matcher date = NUMBERS.matcher(text);
            if (date.lookingAt()) {
                return withTime(numbered(date.group(1), date.group(3), date.group(4), order), text, date.end());
            }
            if (date.usePattern(DAY_FIRST).lookingAt()
                    || date.usePattern(MONTH_FIRST).lookingAt()) {
                return withTime(
                        date(date.group("year"), month(date.group("month")), date.group("day")), text, date.end());
            }
            return null;
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Whether the text starts as ISO 8601 has it, so that the order of day and month is not in question. */
    static boolean isIso(String text) {
        if (text.length() < ISO_LENGTH) {
            return false;
        }
        for (int index = 0; index < ISO_LENGTH; index++) {
            char character = text.charAt(index);
            if ((index == 4 || index == 7) ? character != '-' : character < '0' || character > '9') {
                return false;
            }
        }
        return true;
    }

    /** Whether the text is as likely a version or a part's number as a date: 1.2.10, 10-11-12. */
    static boolean isCode(String date) {
        return date.length() <= ISO_LENGTH && CODE.matcher(date).matches();
    }

    private static @Nullable LocalDate numbered(String first, String middle, String last, DateOrder order) {
        return switch (first.length() == 4 ? DateOrder.YMD : order) {
            case DMY -> date(last, Integer.parseInt(middle), first);
            case MDY -> date(last, Integer.parseInt(first), middle);
            case YMD -> date(first, Integer.parseInt(middle), last);
        };
    }

    private static @Nullable LocalDate date(String year, int month, String day) {
        if (year.length() == 1 || day.length() > 2 || month < 1 || month > 12) {
            return null;
        }
        int number = Integer.parseInt(year);
        int century = year.length() == 4 ? 0 : number < FIRST_SHORT_YEAR ? 2000 : 1900;
        return LocalDate.of(century + number, month, Integer.parseInt(day));
    }

    private static int month(String name) {
        String start = name.toUpperCase(Locale.ROOT);
        for (Month month : Month.values()) {
            if (month.name().startsWith(start)) {
                return month.getValue();
            }
        }
        return 0;
    }

    private static @Nullable Temporal withTime(@Nullable LocalDate date, String text, int from) {
        if (date == null || from == text.length()) {
            return date;
        }
        Matcher time = TIME.matcher(text).region(from, text.length());
        if (!time.matches()) {
            return null;
        }
        int hour = Integer.parseInt(time.group(1));
        if (time.group(5) != null) {
            if (hour > 12) {
                return null;
            }
            hour = hour % 12 + (time.group(5).equalsIgnoreCase("p") ? 12 : 0);
        }
        LocalDateTime local = date.atTime(
                hour,
                Integer.parseInt(time.group(2)),
                time.group(3) == null ? 0 : Integer.parseInt(time.group(3)),
                time.group(4) == null ? 0 : digits(time.group(4) + "00000000", 0, 9));
        return time.group(6) == null
                ? local
                : local.atZone(ZoneId.of(time.group(6))).toInstant();
    }

    private static int digits(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }
}
