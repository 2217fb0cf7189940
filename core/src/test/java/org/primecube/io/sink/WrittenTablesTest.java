package org.primecube.io.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.types;
import static org.primecube.io.sink.Writes.write;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.io.TableName;
import org.primecube.io.commit.RunId;
import org.primecube.io.commit.TableCommit;
import org.primecube.model.Source;
import org.primecube.script.Position;

class WrittenTablesTest {
    private final SparkSession spark = TestSpark.session().newSession();
    private final Dataset<Row> failing =
            spark.range(0, 4, 1, 2).selectExpr("int(if(id = 3, raise_error('broken'), id)) sales", "2014 year");

    @TempDir
    Path folder;

    @BeforeEach
    void createDatabase() {
        spark.sql("create database marts location '" + folder + "/marts'");
    }

    @AfterEach
    void dropDatabase() {
        spark.sql("drop database marts cascade");
    }

    @Test
    void replacesATableOnlyWithACompleteOne() {
        assertThat(write(rows("(1, 2013), (2, 2014)"), "table marts.t")).isEqualTo(2);
        assertThatThrownBy(() -> write(failing, "table marts.t")).hasMessageContaining("broken");
        assertThat(table()).containsExactlyInAnyOrder("1|2013", "2|2014");
        Dataset<Row> other = spark.sql("select 1.50, date'2014-01-05'").toDF("${env:HOME}", "the day");
        write(other, "table spark_catalog.MARTS.T as orc");
        assertThat(spark.table("marts.t").columns()).isEqualTo(other.columns());
        assertThat(types(spark.table("marts.t"))).containsExactly("decimal(3,2)", "date");
        assertThat(table()).containsExactly("1.50|2014-01-05");
        assertThat(spark.sql("show tables in marts").count()).isEqualTo(1);
        assertThat(folder.resolve("marts").toFile().list()).containsExactly("t");
    }

    @Test
    void runsAtOnceLeaveOneWholeTable() {
        write(rows("(0, 2013), (0, 2014)"), "table marts.t");
        List<CompletableFuture<Long>> writes = Stream.of("(1, 2013), (1, 2014)", "(2, 2013), (2, 2014)")
                .map(values -> CompletableFuture.supplyAsync(
                        () -> write(rows(values), "table marts.t"), task -> new Thread(task).start()))
                .toList();
        assertThat(writes.stream().map(CompletableFuture::join)).containsOnly(2L);
        assertThat(table()).isIn(List.of("1|2013", "1|2014"), List.of("2|2013", "2|2014"));
        assertThat(folder.resolve("marts").toFile().list()).containsExactly("t");
    }

    @Test
    void replacesPartitions() {
        write(rows("(1, 2013), (2, 2014)"), "table marts.t partition by year");
        assertThat(table()).hasSize(2);
        write(rows("(3, 2014), (4, null)"), "table marts.t partition by year");
        assertThat(table()).containsExactlyInAnyOrder("1|2013", "3|2014", "4|null");
        assertThatThrownBy(() -> write(rows("(1.5, 2014)"), "table marts.t partition by year"))
                .hasMessageContainingAll("sales int", "sales decimal(2,1)", "replace all");
        assertRefused(Writes.sinks(spark), "table marts.t partition by sales", "replace all");
        write(rows("(5, 2014)"), "table marts.t partition by year replace all");
        assertThat(table()).containsExactly("5|2014");
        write(spark.sql("select 6 sales, 'a/b c%' city"), "table marts.t partition by city replace all");
        assertThat(table()).containsExactly("6|a/b c%");
    }

    @Test
    void leavesTheFilesOfAnExternalTable() {
        rows("(1, 2013), (2, 2014)")
                .write()
                .option("path", folder + "/theirs")
                .partitionBy("year")
                .saveAsTable("marts.t");
        write(rows("(3, 2014)"), "table marts.t partition by year");
        assertThat(table()).containsExactlyInAnyOrder("1|2013", "3|2014");
        spark.sql("alter table marts.t partition (year = 2014) set location '" + folder + "/theirs/year=2013'");
        rows("(9, 2015)").drop("year").write().parquet(folder + "/elsewhere");
        spark.sql("alter table marts.t add partition (year = 2015) location '" + folder + "/elsewhere'");
        assertThatThrownBy(() -> write(rows("(4, 2015)"), "table marts.t partition by year"))
                .hasMessageContaining("does not lie in a partition folder");
        write(rows("(5, 2016)"), "table marts.t");
        assertThat(table()).containsExactly("5|2016");
        assertThat(spark.read().parquet(folder + "/theirs").count()).isEqualTo(2);
    }

    @Test
    void takesUpTheFolderOfATableThatTheCatalogHasForgotten() throws IOException {
        write(rows("(1, 2013), (2, 2014)"), "'" + folder + "/marts/t' partition by year");
        write(rows("(3, 2014)"), "table marts.t partition by year");
        assertThat(table()).containsExactlyInAnyOrder("1|2013", "3|2014");
        write(rows("(4, 2015)"), "table marts.t");
        assertThat(table()).containsExactly("4|2015");
        save(folder.resolve("marts/u/notes.txt"), "mine");
        assertRefused(Writes.sinks(spark), "table marts.u", "notes.txt");
    }

    @Test
    void putsBackATableThatADeadRunRenamed() throws IOException {
        write(rows("(1, 2013)"), "table marts.t");
        RunId dead = RunId.begin();
        dead.end();
        TableCommit swap = new TableCommit(spark, TableName.resolve(spark, List.of("marts", "t")), dead);
        save(folder.resolve("marts/.t.primecube-" + dead + "/turn"), "");
        rows("(2, 2014)").write().saveAsTable(swap.next().sql());
        spark.sql("alter table marts.t rename to " + swap.old().sqlWithinCatalog());
        assertThatThrownBy(() -> write(failing, "table marts.t")).hasMessageContaining("broken");
        assertThat(table()).containsExactly("1|2013");
        assertThat(folder.resolve("marts").toFile().list()).containsExactly("t");
    }

    @Test
    void replacesATableOfADatabase() {
        spark.conf().set("spark.sql.catalog.shop", JDBCTableCatalog.class.getName());
        spark.conf().set("spark.sql.catalog.shop.url", "jdbc:h2:" + folder + "/shop");
        spark.conf().set("spark.sql.catalog.shop.driver", "org.h2.Driver");
        write(rows("(1, 2013)"), "table shop.PUBLIC.t");
        assertThat(write(rows("(2, 2014), (3, 2015)"), "table shop.PUBLIC.t")).isEqualTo(2);
        assertThatThrownBy(() -> write(failing, "table shop.PUBLIC.t")).hasMessageContaining("broken");
        assertRefused(Writes.sinks(spark), "table shop.PUBLIC.t partition by year", "not partitioned by year");
        assertThat(lines(spark.table("shop.PUBLIC.t"))).containsExactlyInAnyOrder("2|2014", "3|2015");
        assertThat(spark.sql("show tables in shop.PUBLIC").count()).isEqualTo(1);
    }

    @Test
    void refusesSourcesViewsAndUnknownDatabases() {
        write(rows("(1, 2013)"), "table marts.t");
        spark.sql("create view marts.v as select * from marts.t");
        Source source = new Source("Sales", null, "Marts.`t`", null, null, Map.of(), Map.of(), Position.NONE);
        Sinks guarded = new Sinks(spark, new SourceGuard(spark, List.of(source), null, Map.of()), Map.of());
        assertRefused(guarded, "table spark_catalog.marts.T", "source of Sales");
        assertRefused(guarded, "'" + folder + "/marts/t/more.parquet'", "source of Sales");
        Source view = new Source("Stock", null, "marts.v", null, null, Map.of(), Map.of(), Position.NONE);
        assertRefused(
                new Sinks(spark, new SourceGuard(spark, List.of(view), null, Map.of()), Map.of()),
                "table marts.t",
                "source of Stock");
        assertRefused(guarded, "table marts.v", "it is a view");
        assertRefused(guarded, "table mart.t", "no database or catalog 'mart'");
        assertRefused(guarded, "table marts.`../t`", "letters, digits and underscores");
        assertRefused(guarded, "table marts.u as xlsx", "parquet or orc");
    }

    private static void assertRefused(Sinks sinks, String clause, String message) {
        assertThatThrownBy(() -> Writes.check(sinks, clause))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining(message);
    }

    private Dataset<Row> rows(String values) {
        return spark.sql("select * from values " + values + " t(sales, year)");
    }

    private List<String> table() {
        return lines(spark.table("marts.t")).stream().sorted().toList();
    }
}
