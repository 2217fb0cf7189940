package org.primecube;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code write}, from the script to the files. */
class WritingTest {
    private static final String MODEL = "../data/sales/model.yaml";

    private final SparkSession spark = TestSpark.session();

    @TempDir
    Path folder;

    @Test
    void partitionsByLevels() {
        try (Cubes cubes = Cubes.load(spark, MODEL)) {
            String write = " | write '" + folder + "/out' partition by location.country, Product";
            cubes.run("Sales | by Location.Country, Product" + write);
            Dataset<Row> written = spark.read().parquet(folder + "/out");
            assertThat(written.select("Location_Country", "Product_Item", "sales")
                            .collectAsList())
                    .containsExactlyInAnyOrderElementsOf(cubes.query("Sales | by Location.Country, Product")
                            .select("Location_Country", "Product_Item", "sales")
                            .collectAsList());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            value = {
                "by Location.City | write 'x' partition by Location.Country => those are [Location.City]",
                "by Location.City | pivot Location.City | write 'x' partition by Location.City => it has none",
                "by Location.City | write 'x' partition by Location, Location.City => named twice",
                "by Location.City | write 'x' partition by Location replace => expected 'all'",
                "by Location.City | write 'x' as html => a report is one file",
                "by Location.City | write table => the name of a table"
            })
    void refusesBeforeItComputes(String steps, String message) {
        try (Cubes cubes = Cubes.load(spark, MODEL)) {
            assertThatThrownBy(() -> cubes.run("Sales | " + steps))
                    .isInstanceOf(DefinitionException.class)
                    .hasMessageContaining(message);
        }
    }

    @Test
    void describesItsJobsAndRestoresTheCallersDescription() {
        SparkContext context = spark.sparkContext();
        CollectionAccumulator<String> seen = context.collectionAccumulator();
        Dataset<Row> facts = spark.range(1)
                .selectExpr("'lego' product", "'paris' city", "date'2014-01-05' day", "id sales")
                .filter((FilterFunction<Row>) row -> {
                    seen.add(TaskContext.get().getLocalProperty("spark.job.description"));
                    return true;
                });
        String statement = "Sales | by all | write '" + folder + "/out.json'";
        context.setJobDescription("the caller's");
        try (Cubes cubes = Cubes.loader(spark).source("Sales", facts).load(MODEL)) {
            cubes.run(statement);
            assertThat(seen.value()).containsExactly(statement);
            assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("the caller's");
        } finally {
            context.setJobDescription(null);
        }
    }
}
