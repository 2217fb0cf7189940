package org.primecube.io.writer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.io.ValueText;

/** CSV and JSON Lines, in UTF-8. */
public final class LineWriter implements RowWriter {
    private final Writer output;
    private final Function<Row, String> line;

    private LineWriter(OutputStream output, Function<Row, String> line) {
        this.output = new BufferedWriter(new OutputStreamWriter(output, UTF_8));
        this.line = line;
    }

    public static LineWriter csv(
            OutputStream output, List<String> columns, Function<List<? extends @Nullable Object>, String> record)
            throws IOException {
        LineWriter writer =
                new LineWriter(output, row -> record.apply(ValueText.values(row).subList(0, columns.size())));
        writer.output.write(record.apply(columns) + "\n");
        return writer;
    }

    public static LineWriter json(OutputStream output, List<String> columns) {
        List<String> keys = columns.stream().map(ValueText::json).toList();
        return new LineWriter(
                output,
                row -> IntStream.range(0, keys.size())
                        .mapToObj(index -> keys.get(index) + ":" + ValueText.json(row.get(index)))
                        .collect(joining(",", "{", "}")));
    }

    @Override
    public void write(Row row) throws IOException {
        output.write(line.apply(row));
        output.write('\n');
    }

    @Override
    public void finish() throws IOException {
        output.flush();
    }
}
