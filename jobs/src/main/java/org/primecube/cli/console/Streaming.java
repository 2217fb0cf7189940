package org.primecube.cli.console;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.io.ValueText;

/** A result for programs: every row, with none held back in memory. */
public final class Streaming {
    private Streaming() {}

    public static void csv(List<String> columns, Iterator<Row> rows, Writer output) throws IOException {
        csv(columns, rows, UnaryOperator.identity(), output);
    }

    /** With control codes spelt out. */
    public static void csvForTerminal(List<String> columns, Iterator<Row> rows, Writer output) throws IOException {
        csv(columns, rows, Terminal::printable, output);
    }

    private static void csv(List<String> columns, Iterator<Row> rows, UnaryOperator<String> shown, Writer output)
            throws IOException {
        output.write(shown.apply(ValueText.csvRecord(columns)) + "\n");
        while (rows.hasNext()) {
            output.write(shown.apply(ValueText.csvRecord(ValueText.values(rows.next()))) + "\n");
        }
    }

    /** One line. */
    public static void json(List<String> columns, Iterator<Row> rows, Writer output) throws IOException {
        output.write("{\"columns\":" + array(columns) + ",\"rows\":[");
        for (String comma = ""; rows.hasNext(); comma = ",") {
            output.write(comma + array(ValueText.values(rows.next())));
        }
        output.write("]}\n");
    }

    private static String array(List<? extends @Nullable Object> values) {
        return values.stream().map(ValueText::json).collect(joining(",", "[", "]"));
    }
}
