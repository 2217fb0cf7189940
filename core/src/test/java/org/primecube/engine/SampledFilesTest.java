package org.primecube.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.CubeException;
import org.primecube.DataException;
import org.primecube.TestSpark;
import org.primecube.io.Fixtures;

/** Facts in many files. Each file has two rows, whose amounts add up to 3. */
class SampledFilesTest {
    private static final int DAYS = 40;
    private static final int SAMPLES = 5;
    private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);
    /** A day that is not among the samples. */
    private static final String MIDDLE = "day=2024-01-04";

    private static final String TOTAL = "Sales | by all";
    private static final String WEEK = "Sales | dice Time.Day >= '2024-01-02' and Time.Day <= '2024-01-08' | by all";
    private static final Map<String, Path> TEMPLATES = new HashMap<>();

    @TempDir
    static Path templates;

    @TempDir
    Path folder;

    private final SparkSession spark = TestSpark.session().newSession();
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private String measures = "total: sum(amount)";

    @BeforeEach
    void count() {
        spark.conf().set("fs.counted.impl", CountingFileSystem.class.getName());
        CountingFileSystem.LISTED.clear();
        CountingFileSystem.OPENED.clear();
    }

    /** Saves the file with these columns, in the format of its extension. */
    private void save(String file, String columns) throws IOException {
        String format = file.substring(file.lastIndexOf('.') + 1);
        Path template = TEMPLATES.get(format + columns);
        if (template == null) {
            Path written = templates.resolve("t" + TEMPLATES.size());
            spark.sql("select " + columns + " from range(1, 3, 1, 1)")
                    .write()
                    .format(format)
                    .save(written.toString());
            try (Stream<Path> parts = Files.list(written)) {
                template = parts.filter(part -> part.toString().endsWith("." + format))
                        .findFirst()
                        .orElseThrow();
            }
            TEMPLATES.put(format + columns, template);
        }
        Path target = folder.resolve("sales").resolve(file);
        Files.createDirectories(target.getParent());
        Files.copy(template, target);
    }

    private void days(String columns, String... files) throws IOException {
        for (int day = 0; day < DAYS; day++) {
            for (String file : files) {
                save("day=" + FIRST.plusDays(day) + "/" + file, columns);
            }
        }
    }

    private void days() throws IOException {
        days("int(id) amount", "a.parquet", "b.parquet");
    }

    private Engine engine(String dimensions) {
        return Engines.open(
                spark,
                folder,
                """
                dimensions:
                  Time: calendar
                  Site: {levels: {Code: site}}
                  Shop: {source: shops.csv, levels: {Code: shop, Region: region}}
                cubes:
                  Sales:
                    source: counted://FOLDER/sales
                    dimensions: DIMENSIONS
                    measures: {MEASURES}
                """.replace("MEASURES", measures)
                        .replace("FOLDER", folder.toString())
                        .replace("DIMENSIONS", dimensions),
                warnings::add);
    }

    private List<String> lines(String script) {
        return lines("{Time: day}", script);
    }

    private List<String> lines(String dimensions, String script) {
        try (Engine engine = engine(dimensions)) {
            return Engines.lines(engine, script);
        }
    }

    @Test
    void aWeekListsAndOpensOnlyItsOwn() throws IOException {
        days();
        assertThat(lines(WEEK)).containsExactly("42");
        assertThat(CountingFileSystem.LISTED).doesNotHaveDuplicates().hasSize(1 + SAMPLES + 7);
        assertThat(CountingFileSystem.OPENED).hasSize(SAMPLES + 14);
    }

    @Test
    void aFullScanOpensEachFileOnceAndALaterOneListsNothing() throws IOException {
        days();
        try (Engine engine = engine("{Time: day}")) {
            assertThat(Engines.lines(engine, TOTAL)).containsExactly("240");
            assertThat(CountingFileSystem.OPENED).hasSize(SAMPLES + 2 * DAYS);
            assertThat(Engines.lines(engine, WEEK)).containsExactly("42");
            assertThat(CountingFileSystem.LISTED).hasSize(1 + DAYS);
        }
    }

    @Test
    void eachLevelOfFoldersIsPrunedBeforeTheNextIsListed() throws IOException {
        days("int(id) amount", "site=1/a.parquet", "site=2/a.parquet");
        assertThat(lines(
                        "{Time: day, Site: site}",
                        "Sales | dice Time.Day = '2024-01-04' and Site.Code = 2 | by Site.Code"))
                .containsExactly("2|3");
        assertThat(CountingFileSystem.LISTED).hasSize(1 + 2 * SAMPLES + 2);
    }

    @Test
    void aDeepFolderOfAnotherTypeChangesTheColumn() throws IOException {
        days("int(id) amount", "site=1/a.parquet");
        save(MIDDLE + "/site=01/a.parquet", "int(id) amount");
        assertThat(lines("{Site: site}", "Sales | by Site.Code")).containsExactly("01|3", "1|120");
    }

    @Test
    void anEmptyFolderHasNoSayInItsColumnsType() throws IOException {
        days();
        Files.createDirectories(folder.resolve("sales/day=2024-01-04x"));
        assertThat(lines(WEEK)).containsExactly("42");
    }

    @Test
    void theFilesOfOneFolderAreOpenedOnce() throws IOException {
        for (int file = 0; file < DAYS; file++) {
            save(file + ".parquet", "int(id) amount, date'2024-01-01' day");
        }
        assertThat(lines(TOTAL)).containsExactly("120");
        assertThat(CountingFileSystem.LISTED).hasSize(1);
        assertThat(CountingFileSystem.OPENED).hasSize(SAMPLES + DAYS);
    }

    @Test
    void orcWithAStructAndALateColumnIsPrunedToo() throws IOException {
        days("int(id) amount, named_struct('net', id * 2) price", "a.orc");
        save("day=2025-01-01/a.orc", "int(id) amount, named_struct('net', id * 2) price, 5 tip");
        measures += ", net: sum(`price.net`), tips: count(tip)";
        assertThat(lines(WEEK)).containsExactly("21|42|0");
        assertThat(CountingFileSystem.LISTED).hasSize(1 + SAMPLES + 7);
    }

    @Test
    void aColumnThatNoSampleHasIsFound() throws IOException {
        days();
        save(MIDDLE + "/c.parquet", "int(id) amount, 5 tip");
        measures += ", tips: sum(tip)";
        assertThat(lines(TOTAL)).containsExactly("243|10");
    }

    @Test
    void aTypeWidensInAFileThatIsNoSample() throws IOException {
        days();
        save(MIDDLE + "/c.parquet", "id + 0.25 amount");
        try (Engine engine = engine("{Time: day}")) {
            Iterator<Row> rows = Engines.prepare(engine, TOTAL).get(0).rows();
            assertThat(rows.next().get(0)).hasToString("243.50");
            assertThat(rows.hasNext()).isFalse();
        }
        try (Engine engine = engine("{Time: day}")) {
            Dataset<Row> handedOut = Engines.prepare(engine, TOTAL).get(0).dataset();
            assertThat(Engines.lines(handedOut.collectAsList())).containsExactly("243.50");
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void typesThatConflictAreRefusedWithBothFiles() throws IOException {
        days();
        save(MIDDLE + "/c.parquet", "'many' amount");
        assertThatThrownBy(() -> lines(TOTAL))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll(
                        "'amount' is int in", "day=2024-01-01/a.parquet", "but string in", MIDDLE + "/c.parquet");
    }

    @Test
    void aColumnOfTheNullTypeInEverySampleMayHaveValues() throws IOException {
        days("int(id) amount, cast(null as int) site", "a.parquet");
        save(MIDDLE + "/c.parquet", "int(id) amount, 'web' site");
        assertThat(lines("{Site: site}", "Sales | by Site.Code")).containsExactly("web|3", "null|120");
    }

    @Test
    void aSearchForAMatchingKeyStartsAgainOnAllTheFiles() throws IOException {
        days("int(id) amount, int(id) shop", "a.parquet");
        save(MIDDLE + "/c.parquet", "int(id) amount, 7L shop");
        Fixtures.save(folder.resolve("shops.csv"), "shop,region\n7,north\n");
        assertThat(lines("{Shop: shop}", "Sales | by Shop.Region")).containsExactly("north|3", "null|120");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Sales | by Tim.Day", "Sales | by Time.Dya", "Sales | by all | dice totl > 1"})
    void aTypoOpensNoMoreFiles(String script) throws IOException {
        days();
        try (Engine engine = engine("{Time: day}")) {
            assertThatThrownBy(() -> Engines.lines(engine, script)).hasMessageContaining("unknown");
            assertThat(Engines.lines(engine, WEEK)).containsExactly("42");
        }
        assertThat(CountingFileSystem.OPENED).hasSize(SAMPLES + 14);
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc"})
    void aStructIsCountedBesideItsFields(String format) throws IOException {
        days("if(id = 1, named_struct('tax', 1, 'net', 5), null) price", "a." + format);
        save(MIDDLE + "/c." + format, "named_struct('tax', int(null), 'net', int(null)) price");
        measures = "net: sum(`price.net`), priced: count(price), tax: sum(`price.tax`)";
        assertThat(lines(TOTAL)).containsExactly("200|42|40");
    }

    @Test
    void aSinksLogIsReadBeforeAFolderInItIsListed() throws IOException {
        save(MIDDLE + "/a.parquet", "int(id) amount");
        save(MIDDLE + "/uncommitted.parquet", "int(id) amount");
        Path day = folder.resolve("sales/" + MIDDLE);
        Fixtures.save(
                folder.resolve("sales/_spark_metadata/0"),
                "v1\n{\"path\": \"" + day.resolve("a.parquet").toUri() + "\"}");
        String model = "cubes: {Sales: {source: 'counted://" + day + "', measures: {total: sum(amount)}}}";
        try (Engine engine = Engines.open(spark, folder, model, warnings::add)) {
            assertThat(Engines.lines(engine, TOTAL)).containsExactly("3");
        }
        assertThat(CountingFileSystem.LISTED).containsExactly(folder + "/sales/_spark_metadata", day.toString());
    }

    @Test
    void anEmptyFileIsSkippedWithOneWarning() throws IOException {
        days();
        Files.createFile(folder.resolve("sales/" + MIDDLE + "/c.parquet"));
        assertThat(lines(WEEK)).containsExactly("42");
        assertThat(warnings).singleElement().asString().contains(MIDDLE + "/c.parquet' has no bytes");
    }

    @ParameterizedTest
    @CsvSource({
        "notes.csv, are not of one format",
        "c.parquet, c.parquet' as Parquet",
        "old/c.parquet, old/c.parquet",
        "_delta_log/0.json, is a Delta table"
    })
    void aStrayFileIsRefused(String file, String message) throws IOException {
        days();
        Fixtures.save(folder.resolve("sales/" + MIDDLE + "/" + file), "amount\n1\n");
        assertThatThrownBy(() -> lines(WEEK))
                .isInstanceOf(CubeException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("sampled files");
    }

    @Test
    void factsThatAreHandedOutComeFromAllTheFiles() throws IOException {
        days();
        save(MIDDLE + "/c.parquet", "id + 10000000000 amount");
        try (Engine engine = engine("{Time: day}")) {
            Dataset<Row> facts = Engines.prepare(engine, "Sales | facts").get(0).dataset();
            assertThat(facts.selectExpr("sum(amount)").first().getLong(0)).isEqualTo(20_000_000_243L);
        }
    }

    @Test
    void aResultIsWrittenOnceThoughALaterOneStartsTheScriptAgain() throws IOException {
        days();
        save(MIDDLE + "/c.parquet", "id + 0.25 amount");
        Fixtures.save(folder.resolve("plan.csv"), "amount\n7\n");
        try (Engine engine = Engines.open(spark, folder, """
                cubes:
                  Sales: {source: sales, measures: {total: sum(amount)}}
                  Plan: {source: plan.csv, measures: {total: sum(amount)}}
                """, warnings::add)) {
            List<Result> results = Engines.prepare(
                    engine,
                    "Plan | by all | write '" + folder.resolve("first.csv") + "'; Sales | by all | write '"
                            + folder.resolve("second.csv") + "'");
            assertThat(results.get(0).write()).isEqualTo(1);
            Files.writeString(folder.resolve("first.csv"), "read");
            assertThat(results.get(1).write()).isEqualTo(1);
        }
        assertThat(folder.resolve("first.csv")).hasContent("read");
        assertThat(folder.resolve("second.csv")).content().contains("243.5");
    }
}
