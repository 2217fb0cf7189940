package org.primecube;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sources that are not bare files have just the rows that Spark gives them. */
class DatasetSourcesTest {
    private final SparkSession spark = TestSpark.session().newSession();

    @TempDir
    Path folder;

    @Test
    void keepsTheFiltersAndNamesOfACallersDataset() {
        spark.range(0, 100, 1, 1)
                .selectExpr("id % 5 k", "id n", "id % 3 other", "id % 2 p")
                .write()
                .partitionBy("p")
                .parquet(folder + "/sales");
        Dataset<Row> files = spark.read().parquet(folder + "/sales");
        files.createOrReplaceTempView("files");
        SparkSession second = spark.newSession();
        second.conf().set("spark.sql.sources.useV1SourceList", "");
        for (Dataset<Row> rows : List.of(
                files.where("n > 40"),
                files.where("p = 1"),
                files.selectExpr("other k", "k n"),
                files.selectExpr("k", "k n"),
                files.selectExpr("k", "_metadata.file_size n"),
                spark.sql("select * from files where p = (select max(p) from files)"),
                second.read().parquet(folder + "/sales"),
                second.read().parquet(folder + "/sales").where("n > 40"))) {
            assertAsSpark(rows);
        }
    }

    @Test
    void keepsAFilterWhateverIsCached() {
        spark.range(0, 100, 1, 1)
                .selectExpr("id % 5 k", "id n", "id % 3 other")
                .write()
                .parquet(folder + "/sales");
        Dataset<Row> rows =
                spark.read().parquet(folder + "/sales").where("other = 1").cache();
        assertAsSpark(rows);
        rows.unpersist();
        assertAsSpark(rows);
        Dataset<Row> columns = rows.select("k", "n").cache();
        assertAsSpark(rows);
        columns.unpersist();
    }

    @Test
    void takesNoAccountOfThePaddingOfChar() throws SQLException {
        String url = "jdbc:h2:mem:padded";
        spark.sql("create table padded_shops(shop char(8), country char(10)) using parquet location '" + folder
                + "/shops'");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "create table sales(shop char(5), n int); insert into sales values ('a', 1), ('bb', 2), (' a', 4)");
            spark.sql("insert into padded_shops values ('a', 'BE'), ('bb', 'FR'), (' a', 'NL')");
            spark.sql("create temporary view shops as select * from padded_shops");
            for (String table : List.of("padded_shops", "shops")) {
                ModelBuilder model = new ModelBuilder()
                        .dimension(
                                "Shop",
                                shop -> shop.source(source -> source.table(table))
                                        .level("Shop", "shop")
                                        .level("Country", "country"))
                        .cube(
                                "Sales",
                                cube -> cube.source(source -> source.jdbc(url).table("sales"))
                                        .dimension("Shop", "shop")
                                        .measure("n", "sum(n)"));
                try (Cubes cubes = Cubes.loader(spark).load(model)) {
                    assertThat(lines(cubes.query("Sales | dice Shop.Country in ('BE', 'NL') | by Shop.Country")))
                            .containsExactly("BE|1", "NL|4");
                    assertThat(lines(cubes.query("Sales | dice Shop.Shop = 'bb'")))
                            .containsExactly("bb|2");
                }
            }
        } finally {
            spark.sql("drop table padded_shops");
        }
    }

    private static void assertAsSpark(Dataset<Row> rows) {
        ModelBuilder model = new ModelBuilder()
                .cube("Sales", cube -> cube.dimension("K", "k").measure("n", "sum(n)"));
        try (Cubes cubes =
                Cubes.loader(rows.sparkSession()).source("Sales", rows).load(model)) {
            assertThat(lines(cubes.query("Sales | dice K.K < 2 | by K.K")))
                    .as(rows.queryExecution().analyzed()::toString)
                    .isEqualTo(lines(rows.where("k < 2").groupBy("k").sum("n")));
        }
    }

    private static List<String> lines(Dataset<Row> rows) {
        return rows.collectAsList().stream()
                .map(row -> row.mkString("|"))
                .sorted()
                .toList();
    }
}
