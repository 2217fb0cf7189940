package org.primecube.io;

import static java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/** A result's values as text, the same on the screen and in a file, and whatever the zone and locale. */
public final class ValueText {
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
                && text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
        return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    private static String floating(Number number) {
        double size = Math.abs(number.doubleValue());
        return size == 0 || (size >= 1e-9 && size < 1e21)
                ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                : number.toString();
    }
}
