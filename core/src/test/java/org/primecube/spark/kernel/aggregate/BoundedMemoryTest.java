package org.primecube.spark.kernel.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.Cubes;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;

/** Distinct counts, percentiles and merges whose tasks may hold far less than the data, against DuckDB. */
class BoundedMemoryTest {
    private static final int FACTS = 300_000;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeLog() throws IOException {
        TestSpark.session()
                .range(0, FACTS, 1, 3)
                .selectExpr(
                        "if(id % 2 = 0, 0, pmod(hash(id, 1), 40)) AS few",
                        "concat('p', if(id % 3 = 0, 0, pmod(hash(id, 2), 30000))) AS page",
                        "nullif(xxhash64(id % 170000), xxhash64(5L)) AS wide",
                        // On both sides of the greatest number that a set takes.
                        "134217728 - 3000 + pmod(hash(id, 3), 6000) - if(id % 9 = 0, 134217728, 0) AS edge",
                        "if(id % 13 = 0, null, md5(string(id % 110000))) AS token",
                        "CASE id % 5 WHEN 0 THEN 0d WHEN 1 THEN null WHEN 2 THEN -exp(hash(id, 4) / 1e8) ELSE hash(id, 4) / 7d END AS real",
                        "1700000000000000L + pmod(hash(id, 5), 1000000) AS near",
                        "cast(id % 50 AS int) AS small")
                .write()
                .parquet(folder.resolve("log").toString());
        Files.writeString(folder.resolve("model.yaml"), """
                cubes:
                  Log:
                    source: log
                    dimensions: {Few: few, Page: page, Wide: wide}
                    measures:
                      n: count(*)
                      wides: count_distinct(wide)
                      edges: count_distinct(edge)
                      tokens: count_distinct(token)
                      reals: count_distinct(real)
                      middle: median(real)
                      high: percentile(real, 0.99)
                      least: percentile(real, 0)
                      most: percentile(near, 1) - 1700000000000000
                      nearly: percentile(near, 0.37) - 1700000000000000
                      usual: median(small)
                      sketch: approx_count_distinct(edge)
                """);
    }

    private static Cubes cubes(long taskBytes, long smallRows) {
        SparkSession spark = TestSpark.session().newSession();
        spark.conf().set("spark.primecube.taskBytes", taskBytes);
        spark.conf().set("spark.primecube.smallRows", smallRows);
        return Cubes.load(spark, folder.resolve("model.yaml").toString());
    }

    private static void assertEqualsSql(Cubes cubes, String key, String measures, String sql) throws SQLException {
        String script = "Log | by " + (key.isEmpty() ? "all" : key) + " with " + measures;
        assertThat(cubes.cube("Log").by("Few").with(measures.split(", ", -1)).explain())
                .contains("[kernel");
        List<Row> expected = new ArrayList<>();
        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckdb.createStatement();
                ResultSet rows = statement.executeQuery("SELECT " + (key.isEmpty() ? "" : key + ", ") + sql + " FROM '"
                        + folder.resolve("log/*.parquet") + "' GROUP BY ALL")) {
            while (rows.next()) {
                Object[] row = new Object[rows.getMetaData().getColumnCount()];
                for (int column = 0; column < row.length; column++) {
                    row[column] = rows.getObject(column + 1);
                }
                expected.add(RowFactory.create(row));
            }
        }
        Answers.assertSame(
                script, sorted(cubes.query(script).collectAsList()), sorted(expected), true, Answers.TOLERANCE);
    }

    private static List<List<String>> sorted(List<Row> rows) {
        return Answers.of(rows).stream()
                .sorted(Comparator.comparing(row -> row.get(0)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"'', 4000000, 0", "Few, 64000000, 100000", "Page, 4000000, 100000"})
    void countsDistinctValues(String key, long taskBytes, long smallRows) throws SQLException {
        try (Cubes cubes = cubes(taskBytes, smallRows)) {
            assertEqualsSql(
                    cubes,
                    key,
                    "n, wides, edges, tokens, reals, sketch",
                    "count(*), count(DISTINCT wide), count(DISTINCT edge), count(DISTINCT token), count(DISTINCT real), count(DISTINCT edge)");
        }
    }

    @ParameterizedTest
    @CsvSource({"'', 2000000, 0", "Few, 64000000, 100000", "Few, 3000000, 100000", "Page, 3000000, 100000"})
    void selectsPercentiles(String key, long taskBytes, long smallRows) throws SQLException {
        try (Cubes cubes = cubes(taskBytes, smallRows)) {
            assertEqualsSql(
                    cubes,
                    key,
                    "middle, high, least, most, nearly, usual",
                    "median(real), quantile_cont(real, 0.99), min(real), max(near) - 1700000000000000, quantile_cont(near - 1700000000000000, 0.37), median(small)");
        }
    }

    @Test
    void tasksFollowTheMeasuredSize() {
        try (Cubes roomy = cubes(64_000_000, 100_000);
                Cubes tight = cubes(1_000_000, 100_000)) {
            assertThat(roomy.query("Log | by Few with n").rdd().getNumPartitions())
                    .isEqualTo(1);
            assertThat(roomy.query("Log | by Wide with n").rdd().getNumPartitions())
                    .isEqualTo(2);
            Dataset<Row> split = tight.query("Log | by Wide with n");
            assertThat(split.rdd().getNumPartitions()).isBetween(10, 40);
            assertThat(split.selectExpr("count(*)", "sum(n)").first()).hasToString("[170000,300000]");
        }
    }
}
