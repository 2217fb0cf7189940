package org.primecube.io.columnar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.name;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;
import static org.primecube.io.Fixtures.types;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.MachineZone;
import org.primecube.TestSpark;
import org.primecube.io.StructFields;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.source.Sources;
import org.primecube.model.Source;
import org.primecube.script.Name;
import org.primecube.script.Position;

/** Parquet, ORC and Arrow files that Spark's own readers refuse or misread. The fixtures are pyarrow's, from make.py beside them. */
@Isolated
@ExtendWith(MachineZone.class)
class TypedFilesTest {
    private static final Path FIXTURES = Path.of("src/test/resources/typed").toAbsolutePath();
    private static final String KEY = "f47ac10b-58cc-4372-a567-0e02b2c3d479";
    private static final String ZEROS = "00000000-0000-0000-0000-000000000000";

    private final SparkSession spark = TestSpark.session().newSession();
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    TypedFilesTest() {
        spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    }

    private SourceTable open(Source source) {
        return new Sources(spark, Map.of(), warnings::add).open(source);
    }

    private Dataset<Row> read(Object path) {
        return open(source(path)).rows();
    }

    /** With pairs of a column and its type. */
    private Dataset<Row> declared(Object path, String... types) {
        Map<Name, Name> declared = new HashMap<>();
        for (int place = 0; place < types.length; place += 2) {
            declared.put(name(types[place]), name(types[place + 1]));
        }
        return open(new Source("Sales", path.toString(), null, Map.of(), declared, Position.NONE))
                .rows();
    }

    /** A line for each column, with its type and values. They must be the same in batches and in rows. */
    private List<String> columns(Path file) {
        Dataset<Row> rows = read(file);
        assertThat(rows.queryExecution().optimizedPlan()).isInstanceOf(LogicalRelation.class);
        List<Row> all = rows.collectAsList();
        spark.conf().set("spark.sql.codegen.wholeStage", false);
        assertThat(read(file).collectAsList()).isEqualTo(all);
        spark.conf().set("spark.sql.codegen.wholeStage", true);
        assertThat(rows.count()).isEqualTo(all.size());
        return Stream.of(rows.schema().fields())
                .map(field -> field.name() + " " + field.dataType().simpleString() + " "
                        + all.stream()
                                .map(row -> row.<Object>getAs(field.name()))
                                .toList())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"types.parquet", "types.arrow"})
    void readsTheTypesOfOtherWriters(String name) {
        Path file = FIXTURES.resolve(name);
        assertThat(columns(file))
                .containsExactly(
                        "n bigint [1, 2, 3]",
                        "local timestamp_ntz [2024-01-31T23:59:59.999999, 1969-12-31T23:59:59.999999, null]",
                        "instant timestamp [2024-01-31T23:59:59.999999Z, 1969-12-31T23:59:59.999999Z, null]",
                        "millis timestamp_ntz [1970-01-01T00:00:01.500, 1969-12-31T23:59:58.500, null]",
                        "id string [" + KEY + ", " + ZEROS + ", null]",
                        "half double [1.5, " + -0x1p-24 + ", null]",
                        "u8 " + (name.endsWith("arrow") ? "int" : "smallint") + " [255, 0, null]",
                        "u32 bigint [4294967295, 0, null]",
                        "u64 decimal(20,0) [18446744073709551615, 0, null]",
                        "wide decimal(30,2) [1.50, -0.01, null]",
                        "day date [1500-03-01, 1969-12-31, null]",
                        "large string [é, , null]",
                        "json string [{}, 1, null]",
                        "nothing string [null, null, null]",
                        "address.city string [Gent, null, null]",
                        "address.geo.zone bigint [7, null, null]");
        for (String column : List.of("hour", "huge")) {
            assertThatThrownBy(() -> open(source(file)).notes().check(column, ColumnNotes.Need.ANY))
                    .isInstanceOf(DataException.class)
                    .hasMessageContainingAll("'" + column + "'", name, "cannot be read");
        }
    }

    @Test
    void readsArrowsLayoutsAndChangingDictionaries() {
        assertThat(columns(FIXTURES.resolve("layouts.arrow")))
                .containsExactly(
                        "view string [a text of more than twelve bytes, b, null]",
                        "runs string [x, x, null]",
                        "hundreds decimal(5,0) [1200, -100, null]",
                        "masked.tag string [p, null, p]");
        assertThat(lines(read(FIXTURES.resolve("grown.arrow")))).containsExactly("a", "b", "c", "null", "d", "a");
        assertThat(lines(read(FIXTURES.resolve("replaced.arrows"))))
                .containsExactly("a", "b", "c", "null", "d", "a", "y", "x", "z");
    }

    @Test
    void readsByteStreamSplitOfEveryType() {
        assertThat(columns(FIXTURES.resolve("split.parquet")))
                .containsExactly(
                        "f float [1.5, null, -2.0]",
                        "d double [0.1, null, -2.0]",
                        "i8 tinyint [-128, null, 1]",
                        "u32 bigint [4294967295, null, 1]",
                        "l bigint [1099511627776, null, -1]",
                        "u64 decimal(20,0) [18446744073709551615, null, 1]",
                        "price decimal(9,2) [-19.99, null, 0.01]",
                        "day date [2024-02-29, null, 1969-12-31]",
                        "millis timestamp [1970-01-01T00:00:01.500Z, null, 1969-12-31T23:59:58.500Z]",
                        "id string [" + KEY + ", null, " + ZEROS + "]",
                        "line.amount double [2.5, null, null]");
    }

    @Test
    void keepsBothReadersInStepOverSplitsAndFilters() {
        spark.conf().set("spark.sql.files.maxPartitionBytes", 3000);
        spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", 5000);
        Dataset<Row> rows = read(FIXTURES.resolve("many.parquet"));
        assertThat(rows.rdd().getNumPartitions()).isGreaterThan(2);
        assertThat(lines(rows.where("`line.row` >= 700 and dice = 26").selectExpr("`line.row`", "at")))
                .containsExactly("703|1970-01-02T00:00", "728|1970-01-02T00:00", "740|1970-01-02T00:00");
    }

    @Test
    void readsOrcsClocksAndOldDatesAsWritten() {
        List<String> expected = new ArrayList<>(List.of(
                "n bigint [1, 2, 3]",
                "local timestamp_ntz [2024-03-10T02:30, 1960-01-01T23:59:58.250, null]",
                "day date [1582-10-10, 0001-01-01, null]",
                "price decimal(9,2) [10.00, -0.50, null]",
                "paid boolean [true, false, null]",
                "address.city string [Gent, null, null]",
                "address.geo.zone bigint [7, null, null]"));
        assertThat(columns(FIXTURES.resolve("local.orc"))).isEqualTo(expected);
        expected.add("instant timestamp [2024-03-10T02:30:00Z, 1960-01-01T23:59:58.250Z, null]");
        assertThat(columns(FIXTURES.resolve("zoned.orc"))).isEqualTo(expected);
    }

    @Test
    void readsTheInstantsThatSparkWroteToOrcInAnotherZone() {
        TimeZone here = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));
        try {
            spark.sql("select timestamp '2024-07-31 22:30:00Z' at, date '1500-03-01' day")
                    .write()
                    .orc(folder + "/a");
        } finally {
            TimeZone.setDefault(here);
        }
        assertThat(lines(read(folder + "/a"))).containsExactly("2024-07-31T22:30:00Z|1500-03-01");
    }

    @Test
    void readsTheOrcInstantsOfOlderAndNewerSparksTogether() throws IOException {
        spark.sql("select timestamp '2024-07-31 22:30:00Z' at").write().orc(folder + "/a");
        TypeDescription schema = TypeDescription.fromString("struct<at:timestamp>");
        try (Writer writer = OrcFile.createWriter(
                new org.apache.hadoop.fs.Path(folder + "/a/old.orc"),
                OrcFile.writerOptions(new Configuration()).setSchema(schema))) {
            writer.addUserMetadata("org.apache.spark.version", UTF_8.encode("3.1.3"));
            VectorizedRowBatch batch = schema.createRowBatch();
            ((TimestampColumnVector) batch.cols[0])
                    .set(0, java.sql.Timestamp.from(Instant.parse("2021-01-31T23:30:00Z")));
            batch.size = 1;
            writer.addRowBatch(batch);
        }
        assertThat(lines(read(folder + "/a")))
                .containsExactlyInAnyOrder("2021-01-31T23:30:00Z", "2024-07-31T22:30:00Z");
    }

    @Test
    void readsHivesOrcByPositionAndWithoutPadding() throws IOException {
        hive("1.orc", "struct<_col0:char(5),_col1:timestamp,_col2:bigint>");
        assertThat(columns(folder))
                .containsExactly("_col0 string [ab]", "_col1 timestamp_ntz [1500-03-01T23:30]", "_col2 bigint [7]");
        hive("2.orc", "struct<code:char(5),at:timestamp,n:bigint>");
        hive("3.orc", "struct<code:char(5),at:timestamp,n:bigint,odd:uniontype<int,string>>");
        assertThat(columns(folder))
                .containsExactly(
                        "code string [ab, ab, ab]",
                        "at timestamp_ntz [1500-03-01T23:30, 1500-03-01T23:30, 1500-03-01T23:30]",
                        "n bigint [7, 7, 7]");
    }

    private void hive(String name, String columns) throws IOException {
        TypeDescription schema = TypeDescription.fromString(columns);
        try (Writer writer = OrcFile.createWriter(
                new org.apache.hadoop.fs.Path(folder + "/" + name),
                OrcFile.writerOptions(new Configuration()).setSchema(schema))) {
            VectorizedRowBatch batch = schema.createRowBatch();
            ((BytesColumnVector) batch.cols[0]).setRef(0, "ab".getBytes(UTF_8), 0, 2);
            ((TimestampColumnVector) batch.cols[1]).set(0, java.sql.Timestamp.valueOf("1500-03-01 23:30:00"));
            ((LongColumnVector) batch.cols[2]).vector[0] = 7;
            batch.size = 1;
            writer.addRowBatch(batch);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc"})
    void takesNoTypeFromAFileThatHasOnlyNulls(String format) {
        spark.sql("select double(null) a, array(1) b").write().format(format).save(folder + "/1");
        spark.sql("select 'x' a, array(2) b").write().format(format).save(folder + "/2");
        assertThat(lines(read(folder).selectExpr("a", "b[0]"))).containsExactlyInAnyOrder("null|1", "x|2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "json"})
    void readsPartitionValues(String format) throws IOException {
        spark.sql("select 1 n, 'in the file' city").write().format(format).save(folder + "/one");
        Path part = Path.of(
                URI.create(spark.read().format(format).load(folder + "/one").inputFiles()[0]));
        for (String path : List.of(
                "city=K%C3%B6ln/rate=0.5/at=2024-03-10 02%3A30%3A00/day=1500-03-01",
                "city=K%F6ln/rate=-1.25/at=2024-01-01%2000%3A00%3A00/day=2024-02-29",
                "city=a+b%2 100%25$/rate=2/at=/day=__HIVE_DEFAULT_PARTITION__")) {
            Files.copy(
                    part,
                    Files.createDirectories(folder.resolve("sales/" + path)).resolve("0." + format));
        }
        Dataset<Row> rows = read(folder + "/sales");
        assertThat(lines(rows))
                .containsExactlyInAnyOrder(
                        "1|Köln|0.50|2024-03-10T02:30|1500-03-01",
                        "1|Köln|-1.25|2024-01-01T00:00|2024-02-29",
                        "1|a+b%2 100%$|2.00|null|null");
        assertThat(lines(rows.where("city = 'Köln' and rate > 0").select("n"))).containsExactly("1");
    }

    @Test
    void takesSparksOptionsForFiles() throws IOException {
        spark.sql("select 1 n").write().parquet(folder + "/sales/year=2024");
        assertThat(lines(open(source(folder + "/sales/year=2024", "basePath=" + folder + "/sales"))
                        .rows()))
                .containsExactly("1|2024");
        assertThat(lines(open(source(folder + "/sales", "recursiveFileLookup=true"))
                        .rows()))
                .containsExactly("1");
        Files.copy(FIXTURES.resolve("grown.arrow"), folder.resolve("_named.arrow"));
        assertThat(read(folder + "/_named.arrow").count()).isEqualTo(6);
    }

    @Test
    void convertsToDeclaredTypes() {
        spark.sql(
                        "select 19.99d price, '007' code, 20240229 day, 5.0d n, '2024-03-10 02:30' at, binary('é') raw, double('NaN') gap")
                .write()
                .parquet(folder + "/zip=01");
        spark.sql("select '0.5' price, 8 code, date '2024-03-01' day").write().parquet(folder + "/zip=2");
        Dataset<Row> rows = declared(
                folder,
                "PRICE",
                "decimal(9,2)",
                "code",
                "int",
                "day",
                "date",
                "n",
                "string",
                "at",
                "timestamp",
                "raw",
                "string",
                "gap",
                "long",
                "zip",
                "int");
        assertThat(types(rows))
                .containsExactly("decimal(9,2)", "int", "date", "string", "timestamp_ntz", "string", "bigint", "int");
        assertThat(lines(rows))
                .containsExactlyInAnyOrder(
                        "19.99|7|2024-02-29|5|2024-03-10T02:30|é|null|1", "0.50|8|2024-03-01|null|null|null|null|2");
        assertThatThrownBy(() -> declared(folder, "prize", "int")).hasMessageContaining("Did you mean 'price'");
        assertThatThrownBy(() -> declared(folder, "zip", "date")).hasMessageContaining("does not fit the type date");
    }

    @Test
    void refusesAValueThatDoesNotFitItsDeclaredType() {
        spark.conf().set("spark.sql.files.ignoreCorruptFiles", true);
        spark.sql(
                        "select 1.005d a, 3000000000L b, '1,234' c, '01/02/03' d, timestamp_ntz '2024-01-01 10:00' e, 9007199254740993L f")
                .write()
                .parquet(folder + "/a");
        Dataset<Row> rows =
                declared(folder, "a", "decimal(9,2)", "b", "int", "c", "long", "d", "date", "e", "date", "f", "double");
        for (String column : rows.columns()) {
            assertThatThrownBy(() -> lines(rows.select(column)))
                    .rootCause()
                    .isInstanceOf(DataException.class)
                    .hasMessageContainingAll("'" + column + "'", ".parquet", "`types`");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"types.parquet", "local.orc", "types.arrow"})
    void skipsCorruptAndMissingFilesOnlyWhereAsked(String name) throws IOException {
        Files.copy(FIXTURES.resolve(name), folder.resolve("1" + name));
        Path late = Files.copy(FIXTURES.resolve(name), folder.resolve("2" + name));
        Path gone = Files.copy(FIXTURES.resolve(name), folder.resolve("3" + name));
        Path torn = save(folder.resolve("4" + name), "not what its name says");
        assertThatThrownBy(() -> open(source(folder, "ignoreMissingFiles=true")))
                .hasMessageContaining(torn.toString());
        Dataset<Row> strict = open(source(folder, "IGNORECORRUPTFILES=true")).rows();
        assertThat(warnings).singleElement().asString().contains(torn.toString(), "corrupt");
        warnings.clear();
        spark.conf().set("spark.sql.files.ignoreCorruptFiles", true);
        spark.conf().set("spark.sql.files.ignoreMissingFiles", true);
        Dataset<Row> lenient = read(folder);
        assertThatThrownBy(() -> open(source(folder, "ignoreCorruptFiles=false")))
                .hasMessageContaining(torn.toString());
        Files.writeString(late, "?".repeat((int) Files.size(late)));
        Files.delete(gone);
        assertThat(lines(lenient.select("n"))).containsExactly("1", "2", "3");
        assertThat(warnings).hasSize(3).anyMatch(warning -> warning.contains(gone + "' is no longer there"));
        assertThatThrownBy(() -> lines(strict.select("n"))).hasStackTraceContaining(gone.toString());
    }

    @Test
    void flattensTheStructsOfADataset() {
        Dataset<Row> rows = StructFields.flatten(
                spark.sql("select 1 n, named_struct('b', 2, 'c', named_struct('d.e', 3), 'f', 4) a, 5 `a.f`"));
        assertThat(rows.columns()).containsExactly("n", "a.b", "a.c.d.e", "a.f");
        assertThat(lines(rows)).containsExactly("1|2|3|5");
    }
}
