package org.primecube.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.TestSpark;
import org.primecube.model.Source;
import org.primecube.script.Name;
import org.primecube.script.Position;

final class Fixtures {
    private Fixtures() {}

    static Name name(String text) {
        return new Name(text, Position.NONE);
    }

    static Source source(Object path) {
        return new Source("Sales", path.toString(), null, Map.of(), Map.of(), Position.NONE);
    }

    /** With options written as {@code name=value}, apart by spaces. */
    static Source source(Object path, String options) {
        Map<String, String> given = Arrays.stream(options.split(" ", -1))
                .filter(option -> !option.isEmpty())
                .collect(Collectors.toMap(option -> option.split("=", 2)[0], option -> option.split("=", 2)[1]));
        return new Source("Sales", path.toString(), null, given, Map.of(), Position.NONE);
    }

    static SourceTable open(Source source) {
        return new Sources(TestSpark.session(), Map.of()).open(source);
    }

    static Dataset<Row> read(Object path) {
        return open(source(path)).rows();
    }

    static Path save(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    static List<String> types(Dataset<Row> rows) {
        return Arrays.stream(rows.schema().fields())
                .map(field -> field.dataType().simpleString())
                .toList();
    }

    static List<String> lines(Dataset<Row> rows) {
        return rows.collectAsList().stream().map(row -> row.mkString("|")).toList();
    }
}
