package org.primecube.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;
import org.primecube.engine.Engine;
import org.primecube.script.Parser;
import picocli.CommandLine.Command;

@Command(
        name = "served",
        description =
                "Builds the aggregates, times the queries that they serve, and times a refresh after 1%% more facts.")
final class Served extends Race {
    private static final List<String> FACTS = List.of("lineitem", "orders");
    private static final double ADDED = 0.01;

    @Override
    Workload workload() {
        return Workload.STAR;
    }

    @Override
    void run(SparkSession spark, Tables tables, Path scratch) throws IOException, SQLException {
        Path folder = tables.folder();
        Path star = linked(folder, scratch.resolve("star"));
        try (Contenders contenders = new Contenders(spark, new Tables(Workload.STAR, star), peers(), scratch)) {
            // The first build warms the JVM up.
            build(contenders);
            FileUtils.deleteDirectory(scratch.resolve("store").toFile());
            double full = build(contenders);
            try (Engine engine = contenders.primecube().engine()) {
                report(
                        contenders,
                        workload().queries().stream()
                                .filter(query -> isServed(engine, query))
                                .toList());
            }
            for (String table : FACTS) {
                spark.read()
                        .parquet(folder.resolve(table).toString())
                        .sample(ADDED, 1)
                        .coalesce(1)
                        .write()
                        .mode("append")
                        .parquet(star.resolve(table).toString());
            }
            double refresh = build(contenders);
            System.out.printf(
                    Locale.ROOT,
                    "%nfull build %.2f s; refresh after 1%% more facts %.2f s, %.2f of it%n",
                    full,
                    refresh,
                    refresh / full);
        }
    }

    /** A star of links to the files of another, to which files can be added. */
    private static Path linked(Path star, Path copy) throws IOException {
        try (Stream<Path> files = Files.walk(star)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".parquet")).toList()) {
                Path link = copy.resolve(star.relativize(file));
                Files.createDirectories(link.getParent());
                Files.createSymbolicLink(link, file);
            }
        }
        return copy;
    }

    private static double build(Contenders contenders) {
        return Contender.seconds(() -> {
            try (Engine engine = contenders.primecube().engine()) {
                engine.build();
            }
        });
    }

    private static boolean isServed(Engine engine, Query query) {
        return !query.sql().isEmpty()
                && engine.prepare(Parser.script(query.name(), query.script())).stream()
                        .noneMatch(result -> result.explain().contains(") scan "));
    }
}
