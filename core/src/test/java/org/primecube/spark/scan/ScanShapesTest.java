package org.primecube.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.Cube;
import org.primecube.Cubes;
import org.primecube.Expression;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.script.Parser;

/** What is read, and how often, from facts that are large enough for the plans to differ. Dimensions are in memory. */
class ScanShapesTest {
    private static final long FACTS = 120_000;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeStar() throws IOException {
        SparkSession spark = TestSpark.session().newSession();
        // Spark's default, INT96, has no statistics to skip by.
        spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
        Dataset<Row> facts = spark.range(0, FACTS, 1, 1)
                .selectExpr(
                        "id div 100 AS customer",
                        "cast(id % 1000 AS int) AS item",
                        "date_add(date '2020-01-01', cast(id div 200 AS int)) AS day",
                        "timestamp_seconds(1577836800 + id * 432) AS at",
                        "concat('s', id % 4) AS shop",
                        "id % 10 AS amount");
        facts.write()
                .option("parquet.block.size", 8192)
                .option("parquet.page.size", 1024)
                .parquet(folder.resolve("sorted").toString());
        facts.write().partitionBy("shop").parquet(folder.resolve("partitioned").toString());
        Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Customer: {source: customers, levels: {Id: id, Town: town, Land: land}}
                  Shop: {source: shops, levels: {Id: id, Chain: chain}}
                  Item: {source: items, levels: {Id: id, Kind: kind}}
                  Time: calendar
                  Local: {calendar: {timezone: America/New_York}}
                cubes:
                  Sales:
                    source: sorted
                    dimensions: {Customer: customer, Item: item, Time: day, Local: at, Shop: shop}
                    measures: {amount: sum(amount), buyers: count_distinct(customer), first_shop: min(shop), share: max(amount / (amount + 1))}
                  Folders:
                    source: partitioned
                    dimensions: {Shop: shop}
                    measures: {amount: sum(amount)}
                """);
    }

    private static Engine engine(Setup setup) {
        SparkSession spark = setup.session();
        Function<Dataset<Row>, Dataset<Row>> inMemory =
                rows -> spark.createDataFrame(rows.collectAsList(), rows.schema());
        return setup.engine(
                Setup.model(folder.resolve("model.yaml")),
                Map.of(
                        "Customer",
                                inMemory.apply(
                                        spark.range(1200).selectExpr("id", "id div 20 AS town", "id div 120 AS land")),
                        "Item", inMemory.apply(spark.range(1000).selectExpr("id", "id % 500 AS kind")),
                        "Shop", inMemory.apply(spark.range(4).selectExpr("concat('s', id) AS id", "id % 2 AS chain"))),
                warning -> {});
    }

    private record Run(double scans, List<List<List<String>>> answers, List<String> passes) {}

    private static Run run(Setup setup, String script) {
        try (Engine engine = engine(setup)) {
            List<Result> results = engine.prepare(Parser.script("script", script));
            List<List<List<String>>> answers = new ArrayList<>();
            long read = RecordsRead.during(() -> results.forEach(result -> answers.add(Answers.of(result))));
            return new Run(
                    read / (double) FACTS,
                    answers,
                    results.stream()
                            .map(result -> result.explain().split("Passes\n", 2)[1])
                            .toList());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "Sales | dice Time.Month = '2020-02'; 26100; 0.2",
                "Sales | dice Time.Week < '2020-W02' or Time.Day >= '2021-08-22'; 5400; 0.25",
                "Sales | dice Local.Day = '2020-03-08'; 860; 0.2",
                "Sales | dice Customer.Town = 7; 9000; 0.2",
                "Sales | dice Customer.Land = 3; 54000; 0.3",
                "Sales | dice Customer between 5 and 9; 2250; 0.2",
                "Folders | dice Shop.Chain != 1; 240000; 0.5"
            })
    void aLevelDiceReachesTheScan(String script, String amount, double share) {
        for (Setup setup : List.of(Setup.KERNEL, Setup.PLAIN)) {
            Run run = run(setup, script + " | by all with amount");
            assertThat(run.answers()).containsExactly(List.of(List.of(amount)));
            assertThat(run.scans()).isLessThanOrEqualTo(share);
        }
    }

    @Test
    void aCoarserResultComesFromAFinerOne() {
        String script =
                "Sales | by Customer.Town with amount, buyers; Sales | by Customer.Land with buyers; Sales | by all with amount";
        Run run = run(Setup.KERNEL, script);
        assertThat(run.scans()).isEqualTo(1);
        assertThat(run.passes())
                .allMatch(passes -> passes.contains("grouped by Customer.Town") && passes.contains("[kernel]"));
        assertThat(run.answers().get(1)).hasSize(10).allMatch(row -> row.get(1).equals("120"));
        assertThat(run.answers().get(2)).containsExactly(List.of("540000"));
    }

    /** The kernel has no {@code max} of exact quotients, so Spark aggregates these. */
    @Test
    void sparksAggregationIsSharedToo() {
        Run run = run(
                Setup.KERNEL,
                "Sales | by Customer, Time.Year with first_shop, share; Sales | by Customer.Land with first_shop, share, amount; Sales | by Time.Year with share");
        assertThat(run.scans()).isEqualTo(1);
        assertThat(run.passes()).allMatch(passes -> passes.contains("min(shop)") && !passes.contains("[kernel"));
        assertThat(run.answers().get(1).get(0)).containsExactly("0", "s0", "0.9", "54000");
    }

    @Test
    void unrelatedResultsAreTablesOfOnePass() {
        Run run = run(Setup.KERNEL, "Sales | by Item with amount; Sales | dice Shop = 's1' | by Time.Day with buyers");
        assertThat(run.scans()).isEqualTo(1);
        assertThat(run.passes()).allMatch(passes -> passes.contains("in one pass that makes 2 tables"));
    }

    @Test
    void fewSurvivorsAreFoundFirstWhereOneTableWouldBeHuge() {
        String script = "Sales | by Item with amount | dice amount > 1000 | by Customer with amount";
        Run run = run(Setup.LARGE, script);
        try (Engine engine = engine(Setup.KERNEL)) {
            assertThat(engine.prepare(Parser.script("script", script)).get(0).explain())
                    .doesNotContain("is among");
        }
        for (boolean kernel : List.of(true, false)) {
            SparkSession spark = Setup.KERNEL.session().newSession();
            spark.conf().set("spark.primecube.smallRows", 2000);
            spark.conf().set("spark.primecube.kernel", kernel);
            try (Cubes cubes = Cubes.loader(spark)
                    .source("Item", spark.range(1000).selectExpr("id", "id AS kind"))
                    .source("Shop", spark.sql("SELECT 's' AS id, 1 AS chain"))
                    .source("Customer", spark.range(1200).selectExpr("id", "id AS town", "id AS land"))
                    .load(folder.resolve("model.yaml").toString())) {
                Cube cube = cubes.cube("Sales")
                        .by("Item")
                        .with("amount")
                        .dice(Expression.parse("amount > 1000"))
                        .by("Customer");
                assertThat(cube.explain()).contains("Item.Id is among");
                assertThat(Answers.of(cube.toDataset().collectAsList()))
                        .hasSize(1200)
                        .containsExactlyInAnyOrderElementsOf(run.answers().get(0));
            }
        }
    }
}
