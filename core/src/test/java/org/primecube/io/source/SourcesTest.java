package org.primecube.io.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.open;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;
import static org.primecube.io.Fixtures.types;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.io.Texts;
import org.primecube.io.scan.DataFile;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.model.Source;
import org.primecube.script.Position;

class SourcesTest {
    private final SparkSession spark = TestSpark.session();

    @TempDir
    Path folder;

    @Test
    void opensParquetAsABareRelationWithNoJob() {
        spark.range(0, 12_000, 1, 12).write().parquet(folder + "/sales");
        spark.sparkContext().setJobGroup("opening", "", false);
        SourceTable table = open(source(folder + "/sales"));
        spark.sparkContext().setJobGroup("counting", "", false);
        assertThat(table.rows().count()).isEqualTo(12_000);
        spark.sparkContext().clearJobGroup();
        assertThat(spark.sparkContext().statusTracker().getJobIdsForGroup("opening"))
                .isEmpty();
        assertThat(table.rows().queryExecution().analyzed()).isInstanceOf(LogicalRelation.class);
        assertThat(table.estimatedRows().getAsLong()).isBetween(11_000L, 13_000L);
    }

    @Test
    void typesPartitionColumnsAsText() {
        spark.sql("select * from values (1, '01103', '0.1', 2024), (2, '62701', null, 2025) as t(n, zip, rate, year)")
                .write()
                .partitionBy("zip", "rate", "year")
                .parquet(folder + "/sales");
        Dataset<Row> rows = read(folder + "/sales");
        assertThat(types(rows)).containsExactly("int", "string", "decimal(1,1)", "int");
        assertThat(lines(rows)).containsExactlyInAnyOrder("1|01103|0.1|2024", "2|62701|null|2025");
    }

    @Test
    void readsPlainSubfoldersAndGrownSchemas() {
        spark.sql("select 1 a").write().parquet(folder + "/sales [1]");
        spark.sql("select 2 a, 3 b").write().parquet(folder + "/sales [1]/later");
        assertThat(lines(read(folder + "/sales [1]"))).containsExactlyInAnyOrder("1|null", "2|3");
        assertThat(lines(read(folder + "/*/l*/*.parquet"))).containsExactly("2|3");
    }

    @Test
    void readsSomeFilesWithTheColumnsOfAll() throws IOException {
        spark.sql("select 1 a, '007' k").write().partitionBy("k").parquet(folder + "/sales [1]");
        spark.sql("select 2 a, 3 b").write().parquet(folder + "/sales [1]/k=8");
        SourceTable.Listing parquet =
                open(source(folder + "/sales [1]")).files().orElseThrow();
        assertThat(parquet.files()).hasSize(2);
        assertThat(lines(parquet.only(parquet.files().subList(0, 1)))).containsExactly("1|null|007");
        assertThat(types(parquet.only(parquet.files().subList(1, 2)))).containsExactly("int", "int", "string");
        assertThat(lines(parquet.only(List.of()))).isEmpty();

        Path first = save(folder.resolve("text/1.csv"), "a\n1\n");
        save(folder.resolve("text/2.csv"), "a\n2.5\n");
        SourceTable.Listing text = open(source(folder + "/text")).files().orElseThrow();
        assertThat(text.files().get(0))
                .isEqualTo(new DataFile("file://" + first, 4, first.toFile().lastModified()));
        assertThat(lines(text.only(text.files().subList(0, 1)))).containsExactly("1.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc"})
    void seesAColumnAndAWiderTypeInAnyOneOfManyFiles(String format) {
        spark.range(0, 20, 1, 20)
                .selectExpr("int(1) n", "1.5 price", "1 odd")
                .write()
                .format(format)
                .save(folder + "/a");
        spark.sql("select 3000000000L N, 0.25 price, 'x' odd, 7 extra")
                .write()
                .format(format)
                .save(folder + "/a/part-00001-z");
        SourceTable table = open(source(folder + "/a"));
        assertThat(types(table.rows())).containsExactly("bigint", "decimal(3,2)", "int");
        assertThat(lines(table.rows().selectExpr("sum(n)", "sum(price)", "sum(extra)")))
                .containsExactly("3000000020|30.25|7");
        assertThatThrownBy(() -> table.notes().check("odd", ColumnNotes.Need.ANY))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("'odd' is int in", "but string in");
    }

    @Tag("slow")
    @Test
    void readsTheFootersOfManyFilesOnTheExecutors() throws IOException {
        spark.sql("select 1 a").write().parquet(folder + "/one");
        Path part = Path.of(URI.create(read(folder + "/one").inputFiles()[0]));
        Files.createDirectory(folder.resolve("many"));
        for (int copy = 0; copy < 300; copy++) {
            Files.copy(part, folder.resolve("many/" + copy + ".parquet"));
        }
        spark.sql("select 1 a, 2 b").write().parquet(folder + "/many/17");
        assertThat(read(folder + "/many").columns()).containsExactly("a", "b");
    }

    @Test
    void neverRoundsALongToJoinDoubles() {
        spark.sql("select 9007199254740993L a").write().parquet(folder + "/a/1");
        spark.sql("select 0.5d a").write().parquet(folder + "/a/2");
        assertThatThrownBy(() -> lines(read(folder + "/a")))
                .hasStackTraceContaining("cannot hold the 9007199254740993");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc", "csv", "json"})
    void readsPartitionFoldersBelowSeveralRoots(String format) {
        for (String root : List.of("/north", "/south")) {
            spark.sql("select * from values (1, '007', date '2024-01-05'), (2, 'a/b', null) as t(n, k, day)")
                    .write()
                    .format(format)
                    .option("header", "true")
                    .partitionBy("k", "day")
                    .save(folder + root);
        }
        assertThat(lines(read(folder + "/*th")))
                .containsExactlyInAnyOrder("1|007|2024-01-05", "2|a/b|null", "1|007|2024-01-05", "2|a/b|null");
    }

    @Test
    void listsFilesWithoutOpeningThem() throws IOException {
        Source broken = source(save(folder.resolve("sales.parquet"), "not Parquet"));
        assertThat(new Sources(spark, Map.of()).list(broken).orElseThrow())
                .extracting(DataFile::length)
                .containsExactly(11L);
        assertThat(new Sources(spark, Map.of("sales", spark.range(1).toDF())).list(broken))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void readsAScriptInAnyUsualEncoding(String encoding) throws IOException {
        String script = "Sales | dice Location.City = 'Zürich – €'\r\n";
        Path file = Files.writeString(folder.resolve("a.cube"), script, Charset.forName(encoding));
        assertThat(Texts.read(file.toString(), new Configuration())).isEqualTo(script);
    }

    @Test
    void refusesAFileBesidePartitionFolders() {
        spark.sql("select 1 a").write().parquet(folder + "/sales");
        spark.sql("select 2 a").write().parquet(folder + "/sales/year=2024");
        assertThatThrownBy(() -> read(folder + "/sales"))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("partition columns");
    }

    @Test
    void namesAFileThatIsNotParquet() throws IOException {
        Path file = save(folder.resolve("sales.parquet"), "this is only some text");
        assertThatThrownBy(() -> read(file)).isInstanceOf(DataException.class).hasMessageContaining(file.toString());
    }

    @Test
    void namesWhatIsMissingOrOfNoFormat() throws IOException {
        assertRefused(folder + "/absent.csv", "there is no file or folder '" + folder + "/absent.csv'");
        assertRefused(folder + "/*.csv", "no file matches");
        assertRefused(folder, "no data file");
        assertRefused(save(folder.resolve("notes.md"), "a\n1\n"), "cannot tell the format");
        save(folder.resolve("sales.csv"), "a\n1\n");
        assertRefused(folder, "not of one format");
    }

    @Test
    void opensATableOnceForAllNamesAndThreads() throws IOException {
        String path = save(folder.resolve("sales.csv"), "a\n1\n").toString();
        Sources sources = new Sources(spark, Map.of());
        assertThat(IntStream.range(0, 8)
                        .parallel()
                        .mapToObj(n -> sources.open(new Source("S" + n, path, null, Map.of(), Map.of(), Position.NONE)))
                        .distinct())
                .hasSize(1);
    }

    @Test
    void prefersTheCallersDataset() {
        Dataset<Row> rows = spark.range(3).toDF();
        SourceTable table = new Sources(spark, Map.of("SALES", rows)).open(source(folder + "/absent.csv"));
        assertThat(table.rows()).isSameAs(rows);
        assertThat(table.estimatedRows().getAsLong()).isEqualTo(3);
    }

    @Test
    void findsSourcesBesideAModelInAnOddFolder() throws IOException {
        Path model = save(folder.resolve("a [b] 12:00 %20#/model.yaml"), "\uFEFFcubes: é");
        save(model.resolveSibling("day 1:2.csv"), "a\n1\n");
        save(folder.resolve("up.csv"), "a\n2\n");
        for (String written : new String[] {model.toString(), "file://" + model}) {
            assertThat(Texts.read(written, new Configuration())).isEqualTo("cubes: é");
            UnaryOperator<String> locator = Texts.locator(written, new Configuration());
            assertThat(lines(read(locator.apply("day 1:2.csv")))).containsExactly("1");
            assertThat(lines(read(locator.apply("{day,night}*.csv")))).containsExactly("1");
            assertThat(lines(read(locator.apply("../up.csv")))).containsExactly("2");
            assertThat(locator.apply("hdfs://cluster/sales/*")).isEqualTo("hdfs://cluster/sales/*");
        }
    }

    @Test
    void namesAMissingText() {
        assertThatThrownBy(() -> Texts.read(folder + "/absent.yaml", new Configuration()))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContainingAll("absent.yaml", "no such file");
    }

    private static void assertRefused(Object path, String message) {
        assertThatThrownBy(() -> read(path))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining(message);
    }
}
