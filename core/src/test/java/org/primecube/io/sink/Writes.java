package org.primecube.io.sink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.io.Locations;
import org.primecube.script.Parser;
import org.primecube.script.Script;

/** Writes any rows as a statement would. */
public final class Writes {
    private Writes() {}

    public static Sinks sinks(SparkSession spark) {
        return new Sinks(spark, new SourceGuard(spark, List.of(), null, Map.of()), Map.of());
    }

    /** {@code clause} is what follows {@code write}, with columns for levels. */
    public static Destination check(Sinks sinks, String clause) {
        Script.Write write = Parser.script("test", "Sales | write " + clause)
                .statements()
                .get(0)
                .write();
        return sinks.check(
                write,
                write.partitions().stream().map(level -> level.name().text()).toList());
    }

    public static long write(Dataset<Row> rows, String clause) {
        Sinks sinks = sinks(rows.sparkSession());
        return sinks.write(rows, check(sinks, clause));
    }

    /** The files under a folder that readers take for data, in the order of their paths. */
    public static List<Path> parts(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !Locations.isHidden(file.getFileName().toString()))
                    .sorted()
                    .toList();
        }
    }
}
