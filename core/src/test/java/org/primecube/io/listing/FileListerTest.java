package org.primecube.io.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.open;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.Cubes;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.io.Fixtures;
import org.primecube.io.Texts;
import org.primecube.io.scan.DataFile;
import org.primecube.io.source.Sources;
import org.primecube.model.ModelReader;
import org.primecube.model.Source;
import org.primecube.script.Position;

class FileListerTest {
    private final SparkSession spark = TestSpark.session();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "_delta_log/00000000000000000000.json, k=1, Delta, --packages io.delta:delta-spark_4.1_2.13:",
        ".hoodie/hoodie.properties, k=1, Hudi, --packages org.apache.hudi:",
        "metadata/v1.metadata.json, data, Iceberg, --packages org.apache.iceberg:iceberg-spark-runtime-4.1_2.13:",
        "schema/schema-0, bucket-0, Paimon, --packages org.apache.paimon:",
        "_SUCCESS, delta_0000001_0000001_0000, Hive ACID, not transactional",
        "base_2/5d4f0a8c1e2b3c4d-9a8b7c6d00000000_1804289383_data.0.parq, base_2, Hive ACID, not transactional",
        "_SUCCESS, base_0000002_v0000031, Hive ACID, not transactional"
    })
    void refusesALakeTableByEveryWayToItsFiles(String marker, String part, String kind, String advice)
            throws IOException {
        Path table = folder.resolve("lake/sales");
        save(table.resolve(marker), "{}");
        Path file = save(table.resolve(part + "/a.parquet"), "PAR1");
        for (Object path :
                List.of(table, table.getParent(), file.getParent(), file, table + "/*/*.parquet", folder + "/l*/s*")) {
            for (String format : List.of("", "parquet", "delta")) {
                Source source = new Source(
                        "Sales",
                        path.toString(),
                        format.isEmpty() ? null : Fixtures.name(format),
                        Map.of(),
                        Map.of(),
                        Position.NONE);
                assertThatThrownBy(() -> open(source), "%s as %s", path, format)
                        .isInstanceOf(DefinitionException.class)
                        .hasMessageContainingAll(table.toString(), kind, format.equals("delta") ? "" : advice);
            }
        }
    }

    @Test
    void readsFoldersThatOnlyLookLikeThoseOfATable() throws IOException {
        save(folder.resolve("sales/metadata/a.csv"), "n\n1\n");
        save(folder.resolve("sales/schema/a.csv"), "n\n2\n");
        save(folder.resolve("sales/base_20240101/a.csv"), "n\n3\n");
        save(folder.resolve("sales/delta_20240101_20240102/a.csv"), "n\n4\n");
        save(folder.resolve("sales/base_2024/a.csv"), "n\n5\n");
        save(folder.resolve("sales/delta_1_2/a.csv"), "n\n6\n");
        assertThat(lines(read(folder + "/sales"))).containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6");
    }

    @Test
    void writesNoFileIntoALakeTable() throws IOException {
        save(folder.resolve("table/_delta_log/00000000000000000000.json"), "{}");
        Path file = save(folder.resolve("table/k=1/a.parquet"), "PAR1");
        save(folder.resolve("sales/a.csv"), "k,n\n1,1\n");
        try (Cubes cubes = Cubes.load(spark, model("").toString())) {
            for (Path path : List.of(file, file.getParent(), folder.resolve("table"), folder.resolve("table/new"))) {
                assertThatThrownBy(() -> cubes.run("Sales | write '" + path + "'"))
                        .isInstanceOf(DefinitionException.class)
                        .hasMessageContaining("a Delta table");
            }
        }
        assertThat(file).hasContent("PAR1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "csv"})
    void readsOnlyWhatAStreamingSinkHasCommitted(String format) throws Exception {
        SparkSession streaming = spark.newSession();
        streaming.conf().set("spark.sql.streaming.fileSink.log.compactInterval", "2");
        for (int batch = 0; batch < 3; batch++) {
            save(folder.resolve("in/" + batch + ".csv"), batch % 2 + "," + (1 << batch) + "\n");
        }
        streaming
                .readStream()
                .schema("k int, n int")
                .option("maxFilesPerTrigger", 1)
                .csv(folder + "/in")
                .writeStream()
                .format(format)
                .option("header", true)
                .partitionBy("k")
                .option("checkpointLocation", folder + "/checkpoint")
                .trigger(Trigger.AvailableNow())
                .start(folder + "/the sink")
                .awaitTermination();
        Path sink = Files.move(folder.resolve("the sink"), folder.resolve("sales"));
        Path committed = Path.of(URI.create(listed(source(sink)).get(0)));
        Files.copy(committed, committed.resolveSibling("part-leftover." + format));

        assertThat(lines(read(sink))).containsExactlyInAnyOrder("1|0", "2|1", "4|0");
        assertThat(lines(read(sink + "/k=0"))).containsExactlyInAnyOrder("1", "4");
        assertThat(lines(read(sink + "/*/part-*"))).containsExactlyInAnyOrder("1", "2", "4");
        Path model = model("    aggregates: {byKey: [K.K]}\nstore: store/\n");
        try (Engine engine = engine(model)) {
            engine.build();
        }
        try (Cubes cubes = Cubes.load(spark, model.toString())) {
            assertThat(lines(cubes.query("Sales | by all"))).containsExactly("7");
        }
        Files.delete(committed);
        assertThatThrownBy(() -> read(sink)).isInstanceOf(DataException.class).hasMessageContaining("is not there");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "csv"})
    void choosesFilesAndPartitionsAsSparkDoes(String format) throws IOException {
        Path old = file(format, "sales/k=1/a-old", 1);
        file(format, "sales/k=1/a-new", 2);
        file(format, "sales/k=2/b-new", 4);
        Files.setLastModifiedTime(old, FileTime.from(Instant.parse("2020-01-01T00:00:00Z")));
        file(format, "mixed/top", 1);
        file(format, "mixed/below/deep", 2);
        for (String each : List.of(
                "sales pathGlobFilter=a-*",
                "sales PATHGLOBFILTER=*{old,b-new}.*",
                "sales modifiedBefore=2021-01-01T00:00:00",
                "sales modifiedAfter=2021-01-01T00:00:00 timeZone=Asia/Tokyo",
                "sales recursiveFileLookup=true",
                "sales recursiveFileLookup=false",
                "mixed recursiveFileLookup=false",
                "sales/k=1 basePath=" + folder + "/sales",
                "sales/*/*new* basePath=" + folder + "/sales")) {
            String[] parts = each.split(" ", 2);
            Source source = source(folder + "/" + parts[0], parts[1]);
            assertThat(lines(open(source).rows()))
                    .as(each)
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(lines(spark.read()
                            .format(format)
                            .schema("n int")
                            .option("header", true)
                            .options(source.options())
                            .load(source.path())));
        }
        save(folder.resolve("sales/notes.md"), "not data");
        assertThat(listed(source(folder + "/sales", "pathGlobFilter=b-*")))
                .singleElement()
                .asString()
                .contains("b-new");
    }

    @Test
    void givesSparkJustTheListedFiles() throws IOException {
        Path first = file("parquet", "sales/in/a", 1);
        Files.copy(first, first.resolveSibling("~$a.parquet"));
        Files.copy(first, first.resolveSibling("b.parquet._COPYING_"));
        assertThat(lines(read(folder + "/sales"))).containsExactly("1");
        assertThat(lines(read(folder + "/{sales,sales/in}"))).containsExactly("1");
        Path hidden = Files.copy(first, folder.resolve("_a.parquet"));
        assertThat(lines(read(hidden))).containsExactly("1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc"})
    void skipsATypedFileOfNoBytes(String format) throws IOException {
        file(format, "sales/k=1/b", 1);
        Path empty = save(folder.resolve("sales/k=0/a." + format), "");
        List<String> warnings = new ArrayList<>();
        assertThat(lines(new Sources(spark, Map.of(), warnings::add)
                        .open(source(folder + "/sales"))
                        .rows()))
                .containsExactly("1|1");
        assertThat(warnings).singleElement().asString().contains(empty.toString());
    }

    private List<String> listed(Source source) {
        return new Sources(spark, Map.of())
                .list(source).orElseThrow().stream().map(DataFile::uri).toList();
    }

    private Path model(String rest) throws IOException {
        return save(
                folder.resolve("model.yaml"),
                "cubes:\n  Sales:\n    source: sales/\n    dimensions: {K: k}\n    measures: {n: sum(n)}\n" + rest);
    }

    private Engine engine(Path model) throws IOException {
        return new Engine(
                spark,
                ModelReader.read(
                        model.toString(),
                        Files.readString(model),
                        Texts.locator(model.toString(), new Configuration()),
                        Map.of()),
                Map.of(),
                new Options(Map.of(), Options.UnknownMembers.ERROR, warning -> {}, Options.Evaluator.SPARK));
    }

    private Path file(String format, String name, int value) throws IOException {
        Path file = folder.resolve(name + "." + format);
        if (format.equals("csv")) {
            return save(file, "n\n" + value + "\n");
        }
        String scratch = folder + "/scratch";
        spark.sql("select " + value + " n")
                .write()
                .mode("overwrite")
                .format(format)
                .save(scratch);
        Files.createDirectories(file.getParent());
        return Files.move(Path.of(URI.create(listed(source(scratch)).get(0))), file);
    }
}
