package org.primecube;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.conformance.Case;
import org.primecube.conformance.Setup;

/** How often the facts are read. They are Parquet, and the dimensions are in memory, so every row read from a file is a fact. */
class ScansTest {
    private static final long FACTS = 4 * 4 * 31;
    private static final Path DATA = Case.FOLDER.resolve("data/paper");

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeFacts() {
        csv(TestSpark.session(), "sales")
                .repartition(3)
                .write()
                .parquet(folder.resolve("sales").toString());
    }

    private static Dataset<Row> csv(SparkSession spark, String name) {
        return spark.read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(DATA.resolve(name + ".csv").toString());
    }

    private static Dataset<Row> inMemory(SparkSession spark, String name) {
        Dataset<Row> rows = csv(spark, name);
        return spark.createDataFrame(rows.collectAsList(), rows.schema());
    }

    private static double scans(Setup setup, String script) {
        SparkSession spark = setup.session();
        try (Cubes cubes = Cubes.loader(spark)
                .source("Sales", spark.read().parquet(folder.resolve("sales").toString()))
                .source("Location", inMemory(spark, "location"))
                .source("Product", inMemory(spark, "product"))
                .load(DATA.resolve("model.yaml").toString())) {
            return RecordsRead.during(() -> cubes.run(script)
                            .forEach(
                                    result -> assertThat(result.collectAsList()).isNotEmpty()))
                    / (double) FACTS;
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "REFERENCE")
    void theClosingExampleIsOneScan(Setup setup) {
        assertThat(scans(setup, """
                Sales | dice Location.Region in ('flanders', 'south') | rollup Location.Country
                      | dice Location.Country = 'france' | drilldown Location.Region""")).isPositive().isLessThanOrEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Sales | by Location.Region | dice sales >= 6200 | drilldown Product.Category",
                "Sales | by Location.City, Time.Week with weekly = sales | by Location.Country with avg(weekly), max(sales)",
                "Sales | transform { g = label(Location.Country); t = project(sum(sales * g), g); flag first(g) keep t } | keep t"
            })
    void aChainOfStepsIsOneScan(String script) {
        for (Setup setup : List.of(Setup.KERNEL, Setup.PLAIN, Setup.LARGE)) {
            assertThat(scans(setup, script)).as(setup.name()).isEqualTo(1);
        }
    }

    @Test
    void theResultsOfAScriptShareOnePass() {
        assertThat(
                        scans(
                                Setup.KERNEL,
                                "Sales | by Location.Country; Sales | dice Product.Category = 'toys' | by Time.Week; Sales | by all with max(sales)"))
                .isEqualTo(1);
    }

    @Test
    void aPlainRollupIsAScanAndNothingElse() {
        String explained = Setup.KERNEL
                .result(
                        DATA.resolve("model.yaml"),
                        "Sales | rollup Time.Week | dice Product.Item != 'lego' | by Location.Country")
                .explain();
        assertThat(explained)
                .contains("label(Location.Country)", "project(", "first(")
                .endsWith(
                        "Passes\n  (1) scan Sales where Product.Item != 'lego', grouped by Location.Country: sum(sales) [kernel]\n");
    }
}
