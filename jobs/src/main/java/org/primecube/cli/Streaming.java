package org.primecube.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.io.ValueText;

/** A result for programs: every row, with none held back in memory. */
final class Streaming {
    private Streaming() {}

    static void csv(List<String> columns, Iterator<Row> rows, Writer output) throws IOException {
        output.write(ValueText.csvRecord(columns) + "\n");
        while (rows.hasNext()) {
            output.write(ValueText.csvRecord(ValueText.values(rows.next())) + "\n");
        }
    }

    /** One line. */
    static void json(List<String> columns, Iterator<Row> rows, Writer output) throws IOException {
        output.write("{\"columns\":" + array(columns) + ",\"rows\":[");
        for (String comma = ""; rows.hasNext(); comma = ",") {
            output.write(comma + array(ValueText.values(rows.next())));
        }
        output.write("]}\n");
    }

    private static String array(List<? extends @Nullable Object> values) {
        return values.stream().map(Streaming::value).collect(joining(",", "[", "]"));
    }

    /** JSON has no NaN or infinity, so they are text. */
    private static String value(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        boolean bare =
                value instanceof Boolean || (value instanceof Number number && Double.isFinite(number.doubleValue()));
        return bare ? ValueText.of(value) : quote(ValueText.of(value));
    }

    private static String quote(String text) {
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
}
