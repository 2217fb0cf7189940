package org.primecube.spark.kernel.aggregate;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Setup;
import org.primecube.engine.Result;

/** The kernel against Spark's own aggregation, on more rows than a batch and more groups than an array holds. */
class KernelTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void writeStar() throws IOException {
        SparkSession spark = TestSpark.session();
        spark.range(0, 60_000, 1, 3)
                .selectExpr(
                        "nullif(pmod(hash(id, 1), 900), 7) * 1000003L AS sparse",
                        "if(id % 997 = 0, -9223372036854775807L - 1, xxhash64(id % 9000)) AS wild",
                        "nullif(concat('é', pmod(hash(id, 2), 300)), 'é3') AS word",
                        "timestamp_seconds(id * 5000) AS at",
                        "id % 3 = 0 AS truth",
                        "cast(if(id % 11 = 0, null, hash(id, 3) / 100) AS decimal(12, 2)) AS price",
                        "if(id > 50000, xxhash64(id, 4), id) AS huge",
                        "cast(id % 64 AS float) / 4 AS weight",
                        "cast(id % 100 AS decimal(5, 1)) AS narrow",
                        "cast(id % 7 AS tinyint) AS tiny")
                .write()
                .parquet(folder.resolve("facts").toString());
        spark.range(800)
                .selectExpr("id * 1000003L AS id", "id % 400 AS half", "id % 20 AS top")
                .write()
                .parquet(folder.resolve("keys").toString());
        Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Sparse: {source: keys, levels: {Id: id, Half: half, Top: top}}
                  Time: {calendar: {timezone: Europe/Amsterdam}}
                cubes:
                  Facts:
                    source: facts
                    dimensions: {Sparse: sparse, Wild: wild, Word: word, Time: at, Truth: truth, Narrow: narrow}
                    measures:
                      total: sum(price)
                      product: sum(price * huge - narrow)
                      huge: sum(huge)
                      weight: sum(weight)
                      least: min(price)
                      most: max(weight)
                      priced: count(price)
                      words: count_distinct(word)
                      rate: avg(price / tiny)
                      net: sum(price * (1 - narrow / 100) + tiny / 3)
                      heavy: max(weight * price - 1)
                      kinds: count_distinct(price)
                      wilds: count_distinct(wild)
                      peak: max(price * huge)
                      trough: min(if(price * huge > 5, price * huge, null))
                      products: count(price * huge)
                      chosen: sum(if(word in ('é1', 'é2') or tiny < 2.5 and Sparse.Top = 3, price, truth))
                """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "by all",
                "by Wild",
                "by Sparse.Half, Truth",
                "dice Word > 'é2' and Sparse.Top != 4 or Narrow = 5 | by Time.Week, Narrow",
                "dice Truth = 'true' and Time.Year = 1975 | by Word, Sparse, Time",
                "by Word | dice kinds > 180 | by Time.Year"
            })
    void givesSparksAnswer(String steps) {
        Path model = folder.resolve("model.yaml");
        List<List<String>> expected = Answers.of(Setup.PLAIN.result(model, "Facts | " + steps));
        assertThat(expected).isNotEmpty();
        for (Setup setup : List.of(Setup.KERNEL, Setup.LARGE)) {
            Result result = setup.result(model, "Facts | " + steps);
            assertThat(result.explain()).contains("[kernel");
            Answers.assertSame(steps, Answers.of(result), expected, true, 0);
        }
    }

    /** Some sums of {@code product} and {@code huge} overflow a long, and most do not. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "by Sparse, Time.Month with p = product, h = huge | by Sparse.Top, Time.Year with max(p), min(h), sum(p), avg(h), count(p)",
                "by Wild, Word with huge, total, least, priced, weight | dice huge > 40000 and total <= 0 | by Word",
                "by Sparse.Half, Word with p = peak, k = kinds | dice p > k * 1000 | by Sparse.Top with min(p), count_distinct(k)",
                "by Wild, Time with p = product | by Time with q = max(p) | by all with sum(q), min(q)"
            })
    void groupsItsOwnTablesAgain(String steps) {
        Path model = folder.resolve("model.yaml");
        List<List<String>> expected = Answers.of(Setup.PLAIN.result(model, "Facts | " + steps));
        assertThat(expected).isNotEmpty();
        for (Setup setup : List.of(Setup.SCATTERED, Setup.LARGE)) {
            Answers.assertSame(steps, Answers.of(setup.result(model, "Facts | " + steps)), expected, true, 0);
        }
        assertThat(Setup.SCATTERED.result(model, "Facts | " + steps).sparkPlan())
                .doesNotContain("Aggregate");
    }

    /** One task meets so many groups that it hands them on in several rounds, and each group comes back in a later one. */
    @ParameterizedTest
    @ValueSource(strings = {"id % 450000", "id div 2 % 230000"})
    void unitesGroupsThatWereHandedOnEarly(String key, @TempDir Path own) throws IOException {
        Dataset<Row> facts = TestSpark.session()
                .range(0, 900_000, 1, 1)
                .selectExpr("xxhash64(" + key + ") AS wild", "id % 7 AS tiny", "xxhash64(id) AS huge");
        facts.write().parquet(own.resolve("facts").toString());
        Path model = Files.writeString(own.resolve("model.yaml"), """
                cubes:
                  Facts:
                    source: facts
                    dimensions: {Wild: wild}
                    measures: {huge: sum(huge), n: count(*), kinds: count_distinct(tiny)}
                """);
        String steps =
                "Facts | by Wild with h = huge, m = n, k = kinds | by all with max(h), sum(h), min(m), count(m), sum(k)";
        Row expected = facts.groupBy("wild")
                .agg(expr("sum(cast(huge AS decimal(19))) h"), expr("count(*) m"), expr("count(DISTINCT tiny) k"))
                .selectExpr("max(h)", "sum(h)", "min(m)", "count(m)", "sum(k)")
                .first();
        assertThat(Setup.KERNEL.result(model, steps).first(2)).singleElement().hasToString(expected.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "by Wild, Word with product | top 3 product per Word",
                "by Wild, Truth with least | bottom 5 least per Truth",
                "by Wild with most | top 40 most",
                "by Wild, Word with trough | bottom 30 trough per Word",
                "by Wild, Narrow with priced | derive place = rank(priced) | dice place < 3"
            })
    void findsTheWinnersOfALargeTable(String steps) {
        Path model = folder.resolve("model.yaml");
        List<List<String>> expected = Answers.of(Setup.KERNEL.result(model, "Facts | " + steps));
        assertThat(expected).isNotEmpty();
        Result result = Setup.LARGE.result(model, "Facts | " + steps);
        assertThat(result.sparkPlan()).contains("WindowGroupLimit");
        Answers.assertSame(steps, Answers.of(result), expected, true, 0);
    }
}
