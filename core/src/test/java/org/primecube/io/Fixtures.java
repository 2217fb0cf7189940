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
import org.primecube.io.scan.SourceTable;
import org.primecube.io.source.Sources;
import org.primecube.model.Source;
import org.primecube.script.Name;
import org.primecube.script.Position;

public final class Fixtures {
    private Fixtures() {}

    public static Name name(String text) {
        return new Name(text, Position.NONE);
    }

    public static Source source(Object path) {
        return new Source("Sales", path.toString(), null, Map.of(), Map.of(), Position.NONE);
    }

    /** With options written as {@code name=value}, apart by spaces. */
    public static Source source(Object path, String options) {
        Map<String, String> given = Arrays.stream(options.split(" ", -1))
                .filter(option -> !option.isEmpty())
                .collect(Collectors.toMap(option -> option.split("=", 2)[0], option -> option.split("=", 2)[1]));
        return new Source("Sales", path.toString(), null, given, Map.of(), Position.NONE);
    }

    public static SourceTable open(Source source) {
        return new Sources(TestSpark.session(), Map.of()).open(source);
    }

    public static Dataset<Row> read(Object path) {
        return open(source(path)).rows();
    }

    public static Path save(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    public static List<String> types(Dataset<Row> rows) {
        return Arrays.stream(rows.schema().fields())
                .map(field -> field.dataType().simpleString())
                .toList();
    }

    public static List<String> lines(Dataset<Row> rows) {
        return rows.collectAsList().stream().map(row -> row.mkString("|")).toList();
    }
}
