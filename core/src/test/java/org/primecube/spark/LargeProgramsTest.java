package org.primecube.spark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Case;
import org.primecube.conformance.Setup;
import org.primecube.engine.Result;

@Tag("slow")
class LargeProgramsTest {
    private static final Path PAPER = Case.FOLDER.resolve("data/paper/model.yaml");

    private static String block(int steps, IntFunction<String> step) {
        return "Sales | transform { g = label(Location.Country); h = label(Product.Category); t0 = sales; t1 = sales + 1; "
                + IntStream.range(2, steps)
                        .mapToObj(number -> "t" + number + " = " + step.apply(number) + "; ")
                        .collect(joining())
                + "flag 1 keep 1 }";
    }

    @Test
    void sharedOperandsAreNotWrittenOutAgain() {
        // The sequence a, b, b - a, -a, -b, a - b repeats every six steps, and as a tree it has 10^41 nodes.
        List<List<String>> rows = Answers.of(
                Setup.KERNEL.result(PAPER, block(200, number -> "t" + (number - 1) + " - t" + (number - 2))));
        assertThat(rows).hasSize(496).allMatch(row -> Integer.parseInt(row.get(4)) == Integer.parseInt(row.get(3)) + 1);
    }

    @Test
    void eachTotalIsOneStepOfThePlan() {
        Result result = Setup.KERNEL.result(
                PAPER,
                block(
                        200,
                        number -> "max(t" + (number - 1) + " - t" + (number - 2) + ", " + (number % 2 == 0 ? "g" : "h")
                                + ") + sales"));
        assertThat(result.explain().split("Passes\n", 2)[1].lines())
                .hasSize(199)
                .filteredOn(line -> line.contains("scan"))
                .hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "LARGE"})
    void aLongChainOfTotalsRuns(Setup setup) {
        List<List<String>> rows = Answers.of(setup.result(
                PAPER, block(40, number -> "max(t" + (number - 1) + ", " + (number % 2 == 0 ? "g" : "h") + ") + 1")));
        assertThat(rows).hasSize(496).allMatch(row -> row.get(4).equals("139"));
    }

    /** Eight dimensions of a thousand members make a matrix of 10^24 cells. */
    @Test
    void labelProductsDoNotOverflow(@TempDir Path folder) throws IOException {
        SparkSession spark = TestSpark.session();
        List<String> names =
                IntStream.range(0, 8).mapToObj(index -> "d" + index).toList();
        spark.range(0, 1_000_000, 1, 2)
                .selectExpr(Stream.concat(
                                names.stream().map(name -> "pmod(xxhash64(id div 2, '" + name + "'), 1000) AS " + name),
                                Stream.of("id % 7 AS amount"))
                        .toArray(String[]::new))
                .write()
                .parquet(folder.resolve("facts").toString());
        spark.range(1000)
                .selectExpr("id", "id div 2 AS pair")
                .write()
                .parquet(folder.resolve("members").toString());
        Path model = Files.writeString(
                folder.resolve("model.yaml"),
                "dimensions:\n"
                        + names.stream()
                                .map(name -> "  " + name + ": {source: members, levels: {Id: id, Pair: pair}}\n")
                                .collect(joining())
                        + "cubes:\n  Wide:\n    source: facts\n    measures: {amount: sum(amount)}\n    dimensions: {"
                        + names.stream().map(name -> name + ": " + name).collect(joining(", ")) + "}\n");
        Map<String, String> keys = Map.of(
                "slice d7",
                "d0, d1, d2, d3, d4, d5, d6",
                names.stream().map(name -> name + ".Pair").collect(joining(", ", "rollup ", "")),
                names.stream().map(name -> name + " div 2").collect(joining(", ")));
        spark.read().parquet(folder.resolve("facts").toString()).createOrReplaceTempView("wide");
        keys.forEach((step, by) -> assertThat(Answers.of(Setup.KERNEL.result(
                        model,
                        "Wide | " + step + " | rollup d0.Pair with t = amount | by all with count(t), sum(t), max(t)")))
                .isEqualTo(Answers.of(
                        spark.sql("SELECT count(t), sum(t), max(t) FROM (SELECT sum(amount) AS t FROM wide GROUP BY "
                                        + by.replace("d0,", "d0 div 2,") + ")")
                                .collectAsList())));
    }
}
