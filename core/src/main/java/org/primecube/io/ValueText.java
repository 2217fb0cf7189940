package org.primecube.io;

import static java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/** A result's values as text, the same on the screen and in a file, and whatever the zone and locale. */
public final class ValueText {
    /** In many locales a spreadsheet splits fields at a semicolon or a tab. */
    private static final String QUOTED = ",;\t\"\n\r";

    /** The start of a spreadsheet's formula. A sign alone, or with only a number after it, is no formula. */
    private static final Pattern FORMULA = Pattern.compile("[\\s\\p{Cntrl}]*+(?:[=@]|[+-](?!\\d*+(?:\\.\\d++)?\\z))");

    private ValueText() {}

    /** Exact numbers keep every digit, in plain notation. Dates and times are ISO 8601, and an instant is in UTC. */
    public static String of(Object value) {
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        if (value instanceof Double || value instanceof Float) {
            return floating((Number) value);
        }
        if (value instanceof java.sql.Date date) {
            return date.toLocalDate().toString();
        }
        if (value instanceof java.sql.Timestamp timestamp) {
            // Spark shifts old times into this class's Julian calendar, and toInstant would not shift them back.
            return DateTimeUtils.microsToInstant(DateTimeUtils.fromJavaTimestamp(timestamp))
                    .toString();
        }
        if (value instanceof LocalDateTime time) {
            return ISO_LOCAL_DATE_TIME.format(time);
        }
        return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
    }

    public static List<@Nullable Object> values(Row row) {
        return IntStream.range(0, row.size())
                .<@Nullable Object>mapToObj(row::get)
                .toList();
    }

    /** A value of a date column, which has one of two classes by the session's settings. */
    public static LocalDate day(Object value) {
        return value instanceof java.sql.Date date ? date.toLocalDate() : (LocalDate) value;
    }

    /** JSON has no NaN or infinity, so they are text. No control code is left for a terminal to obey. */
    public static String json(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        if (value instanceof Boolean || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
            return of(value);
        }
        String text = of(value);
        StringBuilder quoted = new StringBuilder("\"");
        for (int index = 0; index < text.length(); index++) {
            char character = text.charAt(index);
            if (character == '"' || character == '\\') {
                quoted.append('\\').append(character);
            } else if (Character.isISOControl(character) || character == '\u2028' || character == '\u2029') {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) character));
            } else {
                quoted.append(character);
            }
        }
        return quoted.append('"').toString();
    }

    /** A CSV record with an apostrophe before each text that a spreadsheet would run as a formula. */
    public static String spreadsheetRecord(List<? extends @Nullable Object> values) {
        return csvRecord(values.stream()
                .<@Nullable Object>map(value ->
                        value instanceof String text && FORMULA.matcher(text).lookingAt() ? "'" + text : value)
                .toList());
    }

    /** An RFC 4180 record with no line end. Null is an empty field, but a record is never an empty line. */
    public static String csvRecord(List<? extends @Nullable Object> values) {
        String record = values.stream()
                .map(value -> value == null ? "" : csvField(of(value)))
                .collect(joining(","));
        return record.isEmpty() ? "\"\"" : record;
    }

    private static String csvField(String text) {
        boolean plain = !text.isEmpty()
                && text.strip().length() == text.length()
                && text.chars().noneMatch(c -> QUOTED.indexOf(c) >= 0);
        return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    private static String floating(Number number) {
        double size = Math.abs(number.doubleValue());
        return size == 0 || (size >= 1e-9 && size < 1e21)
                ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                : number.toString();
    }
}
