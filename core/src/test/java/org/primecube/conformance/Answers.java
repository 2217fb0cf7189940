package org.primecube.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.engine.Result;
import org.primecube.io.ValueText;

/** Compares results. A failure lists the missing and the surplus rows. */
public final class Answers {
    public static final double TOLERANCE = 1e-12;
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?(E-?\\d+)?");

    private Answers() {}

    /** The rows in order, with each value as {@link #field} writes it. */
    public static List<List<String>> of(Result result) {
        List<Row> rows = new ArrayList<>();
        result.rows().forEachRemaining(rows::add);
        return of(rows);
    }

    public static List<List<String>> of(List<Row> rows) {
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> field(row.isNullAt(column) ? null : ValueText.of(row.get(column))))
                        .toList())
                .toList();
    }

    /**
     * A value's text as it is compared. As in CSV, null is nothing at all and empty text is two quotes. A text of only quotes gains two as
     * well, so no two values are written alike.
     */
    public static String field(@Nullable String text) {
        if (text == null) {
            return "";
        }
        return text.chars().allMatch(character -> character == '"') ? text + "\"\"" : text;
    }

    public static void assertSame(
            String script, List<List<String>> actual, List<List<String>> expected, boolean ordered, double tolerance) {
        List<List<String>> surplus = new ArrayList<>(actual);
        List<List<String>> missing = new ArrayList<>();
        for (List<String> row : expected) {
            IntStream.range(0, ordered && missing.isEmpty() ? Math.min(1, surplus.size()) : surplus.size())
                    .filter(place -> same(row, surplus.get(place), tolerance))
                    .findFirst()
                    .ifPresentOrElse(surplus::remove, () -> missing.add(row));
        }
        assertThat(missing.isEmpty() && surplus.isEmpty())
                .withFailMessage(() -> script + "\nmissing or out of order: "
                        + missing.stream().limit(8).toList() + "\nsurplus: "
                        + surplus.stream().limit(8).toList())
                .isTrue();
    }

    private static boolean same(List<String> expected, List<String> actual, double tolerance) {
        return expected.size() == actual.size()
                && IntStream.range(0, expected.size())
                        .allMatch(column -> same(expected.get(column), actual.get(column), tolerance));
    }

    private static boolean same(String expected, String actual, double tolerance) {
        if (expected.equals(actual)
                || !NUMBER.matcher(expected).matches()
                || !NUMBER.matcher(actual).matches()) {
            return expected.equals(actual);
        }
        BigDecimal wanted = new BigDecimal(expected);
        return wanted.subtract(new BigDecimal(actual))
                        .abs()
                        .compareTo(wanted.abs().max(BigDecimal.ONE).multiply(BigDecimal.valueOf(tolerance)))
                <= 0;
    }
}
