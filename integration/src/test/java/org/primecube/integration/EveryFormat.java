package org.primecube.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.script.Parser;

/** Writes each format and reads each kind of source, with the libraries of whichever Spark {@link SparkReleasesTest} runs it on. */
class EveryFormat {
    private static final String FACTS = """
            city,day,price
            antwerp,2014-01-05,1.25
            antwerp,2014-01-06,2.50
            liège,2014-01-05,4.00
            liège,2014-02-01,8.05
            """;
    private static final String MODEL = """
            dimensions:
              Place: {levels: {City: %s}}
              Time: calendar
            cubes:
              Sales:
                source: %s
                dimensions: {Place: %1$s, Time: %s}
                measures: {price: sum(price)}
            """;
    private static final String QUERY = "Sales | dice Time.Day >= '2014-01-06' | by Place.City";
    private static final List<List<String>> ANSWER = List.of(List.of("antwerp", "2.5"), List.of("liège", "8.05"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "one.parquet,",
        "one.orc,",
        "one.csv,",
        "one.json,",
        "one.arrow,",
        "one.xlsx,",
        "parts, as parquet",
        "parts, as orc",
        "parts, as csv",
        "parts, as json",
        "parts, as arrow",
        "parts, as parquet partition by Time.Day"
    })
    void whatIsWrittenCanBeRead(String name, String how) throws IOException {
        run(original(), "Sales | keep price | write '%s' %s".formatted(folder.resolve(name), how == null ? "" : how));
        assertAnswer(name);
    }

    /** So many folders are opened by a sample and pruned, and so many values of a group are binned. */
    @Test
    void anEventLog() throws IOException {
        Setup.KERNEL
                .session()
                .range(0, 200_000, 1, 1)
                .selectExpr(
                        "date_add(date '2024-01-01', int(id div 10000)) AS day",
                        "id % 2 = 0 AS bot",
                        "concat('u', id % 500) AS visitor",
                        "id / 4d AS wait",
                        "cast(id % 10 * 1000 AS decimal(38, 18)) AS price")
                .write()
                .partitionBy("day")
                .parquet(folder.resolve("log").toString());
        Path model = Files.writeString(folder.resolve("log.yaml"), """
                dimensions: {Time: calendar}
                cubes:
                  Log:
                    source: log
                    dimensions: {Time: day, Bot: bot}
                    measures: {visitors: count_distinct(visitor), wait: median(wait), price: sum(abs(price))}
                """);
        Answers.assertSame(
                "the log",
                Answers.of(Setup.SCATTERED.result(model, "Log | dice Time.Day <= '2024-01-02' | by Bot")),
                List.of(List.of("false", "250", "2500", "50000000"), List.of("true", "250", "2499.75", "40000000")),
                true,
                0);
    }

    @Test
    void aTableOfTheCatalog() throws IOException {
        String table = "sales_" + System.nanoTime();
        try {
            run(original(), "Sales | keep price | write table " + table);
            run(original(), "Sales | keep price | write table " + table);
            assertAnswer("{table: " + table + "}");
        } finally {
            Setup.KERNEL.session().sql("drop table if exists " + table);
        }
    }

    @Test
    void aDatabase() throws IOException {
        Path rows = folder.resolve("rows");
        run(original(), "Sales | keep price | write '" + rows + "'");
        SparkSession spark = Setup.KERNEL.session();
        String url = "jdbc:h2:" + folder.resolve("shop");
        spark.read().parquet(rows.toString()).write().jdbc(url, "sales", new Properties());
        assertAnswer("{jdbc: '" + url + "', table: sales}");
    }

    @Test
    void aReport() throws IOException {
        Path page = folder.resolve("report.html");
        run(original(), QUERY + " | write '" + page + "'");
        assertThat(Files.readString(page)).contains("liège", "8.05", "echarts");
    }

    private Path original() throws IOException {
        Path source = Files.createDirectories(folder.resolve("source"));
        Files.writeString(source.resolve("facts.csv"), FACTS);
        return Files.writeString(source.resolve("model.yaml"), MODEL.formatted("city", "facts.csv", "day"));
    }

    private void assertAnswer(String source) throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), MODEL.formatted("Place_City", source, "Time_Day"));
        Answers.assertSame(source, Answers.of(Setup.KERNEL.result(model, QUERY)), ANSWER, true, 0);
    }

    private static void run(Path model, String script) {
        try (Engine engine = Setup.KERNEL.engine(Setup.model(model), Map.of(), warning -> {})) {
            engine.prepare(Parser.script("script", script)).forEach(Result::write);
        }
    }
}
