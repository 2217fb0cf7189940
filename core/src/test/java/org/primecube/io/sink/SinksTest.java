package org.primecube.io.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.name;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;
import static org.primecube.io.Fixtures.types;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.model.Source;
import org.primecube.script.Position;
import org.primecube.script.Script;

class SinksTest {
    private final SparkSession spark = TestSpark.session();
    private final Sinks sinks = Writes.sinks(spark);

    @TempDir
    Path folder;

    @Test
    void writesCsvWithEveryDigitAndNoZoneOfItsOwn() {
        SparkSession session = spark.newSession();
        session.conf().set("spark.sql.session.timeZone", "Asia/Tokyo");
        write(session.sql("""
                select ' a, "b" ' `the kind`, 0.00000000010 `net.sales`, 1.5e10 d, date'2014-01-05' day, '' e, null n,
                       timestamp'1500-01-05 10:00:00Z' zoned, timestamp_ntz'2014-01-05 10:00:00' local
                """), "out.csv");
        assertThat(folder.resolve("out.csv")).hasContent("""
                the kind,net.sales,d,day,e,n,zoned,local
                " a, ""b"" ",0.00000000010,15000000000,2014-01-05,"",,1500-01-05T10:00:00Z,2014-01-05T10:00:00
                """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.parquet", "out", "a [1]/out", "at 12:00/out 12:00"})
    void keepsTypesAndNamesInParquet(String path) {
        write(spark.sql("select 1.50 `net.sales`, date'2014-01-05' `the day`, string(null) n"), path);
        Dataset<Row> rows = read(folder.resolve(path));
        assertThat(rows.columns()).containsExactly("net.sales", "the day", "n");
        assertThat(types(rows)).containsExactly("decimal(3,2)", "date", "string");
        assertThat(lines(rows)).containsExactly("1.50|2014-01-05|null");
    }

    @ParameterizedTest
    @CsvSource({"out.csv,csv", "out,csv", "out.parquet,parquet", "out,parquet"})
    void replacesAResultOnlyWithACompleteOne(String path, String format) {
        Destination destination = sinks.check(as(path, format), List.of());
        sinks.write(spark.range(0).toDF(), destination);
        assertThat(read(folder.resolve(path)).columns()).containsExactly("id");
        sinks.write(spark.range(0, 3, 1, 5).toDF(), destination);
        Dataset<Row> failing = spark.range(0, 9, 1, 3).selectExpr("if(id = 8, raise_error('broken'), id) id");
        assertThatThrownBy(() -> sinks.write(failing, destination)).hasMessageContaining("broken");
        assertThat(lines(read(folder.resolve(path)))).containsExactlyInAnyOrder("0", "1", "2");
        assertThat(folder.toFile().list()).containsExactly(path);
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.csv", "out"})
    void keepsTheOrderOfText(String path) {
        Destination destination = sinks.check(as(path, "CSV"), List.of());
        assertThat(destination.isOrdered()).isTrue();
        SparkSession session = spark.newSession();
        session.conf().set("spark.sql.adaptive.enabled", "false");
        session.conf().set("spark.sql.shuffle.partitions", "5");
        session.conf().set("spark.sql.files.maxRecordsPerFile", "7");
        sinks.write(session.range(0, 100, 1, 4).toDF().sort(functions.desc("id")), destination);
        assertThat(lines(read(folder.resolve(path))))
                .isEqualTo(LongStream.range(0, 100).mapToObj(n -> "" + (99 - n)).toList());
    }

    @Test
    void refusesAFolderWithOtherFiles() throws IOException {
        write(spark.range(1).toDF(), "out");
        Destination checked = sinks.check(to("out"), List.of());
        Path notes = save(folder.resolve("out/notes.txt"), "mine");
        assertRefused(sinks, "out", "holds 'notes.txt'");
        assertThatThrownBy(() -> sinks.write(spark.range(1).toDF(), checked)).hasMessageContaining("notes.txt");
        assertThat(notes).hasContent("mine");
    }

    @Test
    void refusesAFileForAFolderAndTheReverse() throws IOException {
        save(folder.resolve("plain"), "mine");
        Files.createDirectory(folder.resolve("dotted.csv"));
        assertRefused(sinks, "plain", "it is a file");
        assertRefused(sinks, "plain/below/out.csv", "plain' is a file");
        assertRefused(sinks, "dotted.csv", "it is a folder");
    }

    @ParameterizedTest
    @CsvSource({
        "data/sales/a.csv, data/sales/a.csv",
        "data/sales/a.csv, data",
        "data/sales,       data/sales/new/out.csv",
        "data/sales,       other/../data/sales/out.csv",
        "data/sales,       link/out.csv",
        "link/*.csv,       data/sales/out.csv",
        "data/*/*.parquet, data/out",
        "data/s*,          data/summary/out.csv"
    })
    void refusesToTouchASource(String source, String path) throws IOException {
        Files.createSymbolicLink(
                folder.resolve("link"),
                save(folder.resolve("data/sales/a.csv"), "a\n1\n").getParent());
        assertRefused(new Sinks(spark, guard(source(folder + "/" + source)), Map.of()), path, "source of Sales");
    }

    @Test
    void writesBesideASource() throws IOException {
        save(folder.resolve("sales.csv"), "a\n1\n");
        Sinks guarded = new Sinks(spark, guard(source(folder + "/*.csv"), source("unknown://x/y")), Map.of());
        assertThat(guarded.check(to("sales.parquet"), List.of()).isOrdered()).isFalse();
    }

    @Test
    void fillsInParameters() {
        Sinks filled = new Sinks(spark, guard(), Map.of("city", "St.Louis $1"));
        filled.write(spark.range(1).toDF(), filled.check(to("${city}"), List.of()));
        assertThat(folder.resolve("St.Louis $1")).isDirectory();
        assertRefused(filled, "${day}.csv", "--param day=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", "../up", "a/b", "a\\b", "", "."})
    void keepsAParameterInItsFolder(String value) {
        assertRefused(new Sinks(spark, guard(), Map.of("day", value)), "out/${day}/x.csv", "part of one name");
    }

    @Test
    void refusesAFormatThatItDoesNotWrite() {
        assertRefused(sinks, "out.xls", "cannot write a .xls file");
        assertThatThrownBy(() -> sinks.check(as("out", "cvs"), List.of())).hasMessageContainingAll("'cvs'", "csv");
    }

    @Test
    void refusesTheStoreBeforeItIsBuilt() {
        Sinks guarded = new Sinks(
                spark, new SourceGuard(spark, List.of(), source(folder + "/kept/aggregates"), Map.of()), Map.of());
        for (String path : List.of("kept", "kept/aggregates", "kept/aggregates/out.csv")) {
            assertRefused(guarded, path, "store of aggregates");
        }
        assertThat(guarded.check(to("kept/out"), List.of())).hasToString(folder + "/kept/out");
    }

    @Test
    void refusesTheFilesOfACallersDataset() {
        write(spark.range(1).toDF(), "an earlier result");
        Map<String, Dataset<Row>> given = Map.of("Sales", spark.read().parquet(folder + "/an earlier result"));
        Sinks guarded = new Sinks(spark, new SourceGuard(spark, List.of(), null, given), Map.of());
        assertRefused(guarded, "an earlier result", "source of Sales");
    }

    private SourceGuard guard(Source... sources) {
        return new SourceGuard(spark, List.of(sources), null, Map.of());
    }

    private Script.Write to(String path) {
        return new Script.Write(folder + "/" + path, null, Position.NONE);
    }

    private Script.Write as(String path, String format) {
        return new Script.Write(folder + "/" + path, name(format), Position.NONE);
    }

    private void write(Dataset<Row> rows, String path) {
        sinks.write(rows, sinks.check(to(path), List.of()));
    }

    private void assertRefused(Sinks refusing, String path, String message) {
        assertThatThrownBy(() -> refusing.check(to(path), List.of()))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining(message);
    }
}
