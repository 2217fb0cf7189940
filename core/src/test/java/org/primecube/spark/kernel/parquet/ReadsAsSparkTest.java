package org.primecube.spark.kernel.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.MachineZone;
import org.primecube.TestSpark;
import org.primecube.io.source.Sources;
import org.primecube.model.Source;
import org.primecube.script.Position;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.scan.FileScan;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.kernel.vector.Vector;

/**
 * A source as the kernel reads it against Spark's reader, away from UTC: for each type, encoding, partition type and option. The columns that
 * the kernel says it can decode are read apart from the rest, since one other column sends a whole file to Spark.
 */
@Isolated
@ExtendWith(MachineZone.class)
class ReadsAsSparkTest {
    private static final List<String> VALUES = List.of(
            "id % 3 = 0",
            "tinyint(id % 256 - 128)",
            "smallint(hash(id) % 30000)",
            "hash(id)",
            "xxhash64(id)",
            "float(hash(id) % 64 / 4)",
            "hash(id) / 7D",
            "cast(hash(id) % 1000 / 10 AS decimal(4, 1))",
            "cast(xxhash64(id) div 1000 / 100 AS decimal(18, 2))",
            "cast(xxhash64(id) / 100 AS decimal(38, 4))",
            "repeat('é ', id % 5)",
            "date_add(date '1965-01-01', int(id * 50))",
            "date_add(date '0001-01-01', int(id * 2000))",
            "timestamp '2024-11-03 08:00:00Z' + make_dt_interval(0, 0, int(id), 0.000001)",
            "timestamp '1969-12-31 23:00:00.5Z' - make_dt_interval(int(id * 2000))",
            "timestamp_ntz '2024-03-10 01:00:00' + make_dt_interval(0, 0, int(id), 0.25)",
            "timestamp_ntz '1969-12-31 23:00:00' - make_dt_interval(int(id * 2000))");

    private final SparkSession spark = TestSpark.session().newSession();

    @TempDir
    Path folder;

    ReadsAsSparkTest() {
        spark.conf().set("spark.sql.datetime.java8API.enabled", true);
        spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    }

    /** Takes pairs such as a=b: those of Spark SQL as the session's settings, and the rest as options. */
    private Map<String, String> set(@Nullable String pairs) {
        Map<String, String> options = new HashMap<>();
        for (String pair : pairs == null ? new String[0] : pairs.split(" ", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts[0].startsWith("spark.")) {
                spark.conf().set(parts[0], parts[1]);
            } else {
                options.put(parts[0], parts[1]);
            }
        }
        return options;
    }

    private Dataset<Row> source(Path path, Map<String, String> options) {
        return new Sources(spark, Map.of())
                .open(new Source("Sales", path.toString(), null, options, Map.of(), Position.NONE))
                .rows();
    }

    private static List<Object> values(Row row, List<String> columns) {
        return columns.stream().map(row::<Object>getAs).toList();
    }

    /** The kernel reads a source only where it is a bare scan, so the columns are chosen among its inputs. */
    private static List<List<Object>> decoded(Dataset<Row> source, List<String> columns) {
        Inputs inputs = new Inputs(source);
        List<VectorExpression.Input> wanted =
                columns.stream().map(inputs::column).toList();
        return inputs.<List<Object>>run(source, batch -> {
                    List<List<Object>> rows = new ArrayList<>();
                    while (batch.next()) {
                        for (int row = 0; row < batch.size; row++) {
                            List<Object> values = new ArrayList<>();
                            for (VectorExpression.Input input : wanted) {
                                Vector vector = batch.evaluate(input);
                                values.add(input.codec().value(vector.codes[row], vector.dictionary));
                            }
                            rows.add(values);
                        }
                    }
                    return rows.iterator();
                })
                .collect();
    }

    private static boolean decodes(Dataset<Row> source, String column) {
        return !ParquetColumnsTest.decodes(source.select(Inputs.quoted(column))).contains(false);
    }

    private static void assertReads(Dataset<Row> source, List<String> columns, List<Row> expected) {
        assertThat(decoded(source, columns))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        expected.stream().map(row -> values(row, columns)).toList());
    }

    /** @param decodable how many of the columns the kernel decodes itself */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "parquet; 17; ; mergeSchema=true",
                "parquet; 17; parquet.enable.dictionary=false compression=lz4 spark.sql.parquet.outputTimestampType=INT96; spark.sql.caseSensitive=true",
                "parquet; 5; parquet.writer.version=v2; spark.sql.parquet.columnarReaderBatchSize=7",
                "parquet; 3; parquet.writer.version=v2 parquet.enable.dictionary=false; spark.sql.columnVector.offheap.enabled=true",
                "parquet; 17; spark.sql.parquet.outputTimestampType=TIMESTAMP_MILLIS spark.sql.parquet.writeLegacyFormat=true; datetimeRebaseMode=LEGACY",
                "parquet; 15; spark.sql.parquet.outputTimestampType=INT96 spark.sql.parquet.int96RebaseModeInWrite=LEGACY;"
                        + " int96RebaseMode=CORRECTED spark.sql.parquet.int96TimestampConversion=true",
                "parquet; 15; spark.sql.parquet.datetimeRebaseModeInWrite=LEGACY; spark.sql.parquet.enableVectorizedReader=false",
                "parquet; 17; spark.sql.parquet.outputTimestampType=INT96; spark.sql.parquet.int96TimestampConversion=true ignoreMissingFiles=true spark.sql.parquet.binaryAsString=true",
                "orc; 0; ; mergeSchema=true",
                "orc; 0; orc.dictionary.key.threshold=0 orc.write.format=0.11 compression=zlib; spark.sql.orc.enableVectorizedReader=false",
                "orc; 0; orc.column.encoding.direct=c10; orc.force.positional.evolution=true ignoreCorruptFiles=true"
            })
    void readsEachType(String format, int decodable, @Nullable String written, String read) {
        spark.range(0, 300, 1, 1)
                .selectExpr(IntStream.range(0, VALUES.size())
                        .mapToObj(place ->
                                "if(id %% 19 = %d, null, %s) AS c%d".formatted(place, VALUES.get(place), place))
                        .toArray(String[]::new))
                .write()
                .format(format)
                .options(set(written))
                .mode("append")
                .save(folder.toString());
        Map<String, String> options = set(read);
        List<Row> expected = spark.read()
                .format(format)
                .options(options)
                .load(folder.toString())
                .collectAsList();
        Dataset<Row> source = source(folder, options);
        assertReads(source, List.of(source.columns()), expected);
        List<String> own = Stream.of(source.columns())
                .filter(column -> format.equals("parquet") && decodes(source, column))
                .toList();
        assertThat(own).hasSize(decodable);
        if (!own.isEmpty()) {
            assertReads(source, own, expected);
        }
    }

    /** Such a file does not say which calendar it is in, so Spark goes by an option, or else by the session. */
    @ParameterizedTest
    @CsvSource({
        "spark.sql.parquet.datetimeRebaseModeInRead=CORRECTED, true",
        "spark.sql.parquet.datetimeRebaseModeInRead=LEGACY, false",
        "spark.sql.parquet.datetimeRebaseModeInRead=LEGACY datetimeRebaseMode=CORRECTED, true",
        "spark.sql.parquet.datetimeRebaseModeInRead=CORRECTED datetimeRebaseMode=LEGACY, false"
    })
    void readsTheOldDatesOfOtherWriters(String read, boolean decodable) throws SQLException {
        Path file = folder.resolve("duck.parquet");
        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckdb.createStatement()) {
            statement.execute(
                    "COPY (SELECT date '1000-01-01' AS old, date '2020-01-01' AS new) TO '%s'".formatted(file));
        }
        Map<String, String> options = set(read);
        Dataset<Row> source = source(file, options);
        assertThat(decodes(source, "old")).isEqualTo(decodable);
        assertThat(decodes(source, "new")).isTrue();
        assertReads(
                source,
                List.of("old", "new"),
                spark.read().options(options).parquet(file.toString()).collectAsList());
    }

    @ParameterizedTest
    @CsvSource({
        "3.1.0, parquet-mr, false, true, true",
        "3.0.3, parquet-mr, true, false, false",
        ", impala, true, false, true",
        ", impala, true, true, false",
        ", impala, false, false, false"
    })
    void takesInt96OnlyWhereSparkKeepsIt(
            @Nullable String version, String writer, boolean corrected, boolean shifts, boolean kept) {
        FileMetaData file = new FileMetaData(
                new MessageType("empty"),
                version == null ? Map.of() : Map.of("org.apache.spark.version", version),
                writer);
        assertThat(new Calendars(true, corrected, true, shifts).keepsInt96(file))
                .isEqualTo(kept);
    }

    /** Against what was written, since Spark's reader takes a decimal folder's 0.5 for 0.05. */
    @ParameterizedTest
    @CsvSource({"parquet,", "parquet, ignoreMissingFiles=true", "orc,"})
    void readsEachPartitionType(String format, @Nullable String options) {
        Dataset<Row> rows = spark.sql("""
                select * from values
                  (1, 7, 3000000000L, 0.5, 12345678901234567890.5, 'a/é:%', date '1500-03-01', timestamp_ntz '2024-03-10 02:30:00.5'),
                  (2, -7, -1L, -1.25, 0.5, ' ', date '2024-02-29', timestamp_ntz '1969-12-31 23:59:59'),
                  (3, null, null, null, null, null, null, null) as t(n, a, b, c, d, e, f, g)""");
        rows.write()
                .format(format)
                .mode("append")
                .partitionBy("a", "b", "c", "d", "e", "f", "g")
                .save(folder.toString());
        assertReads(source(folder, set(options)), List.of(rows.columns()), rows.collectAsList());
    }

    /** Spark 4.3 can test a filter on stored nanoseconds. */
    @Test
    void skipsNothingByTheNanosecondsThatItDrops() throws SQLException {
        Path file = folder.resolve("duck.parquet");
        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckdb.createStatement()) {
            statement.execute(
                    "COPY (SELECT 1 AS dice, timestamp_ns '2020-01-01 00:00:00.0000004' AS x) TO '%s'".formatted(file));
        }
        Dataset<Row> source = source(file, Map.of());
        assertThat(ParquetColumnsTest.decoded(source, source.where("x = timestamp_ntz '2020-01-01 00:00:00'"), 100))
                .hasSize(1);
    }

    @Test
    void decodesNanosecondsAndTheFieldsOfStructs() {
        Path file = Path.of("src/test/resources/typed/many.parquet").toAbsolutePath();
        Dataset<Row> source = source(file, Map.of());
        assertThat(source.columns())
                .containsExactly("dice", "at", "line.row", "line.item.name")
                .allMatch(column -> decodes(source, column));
        FileSourceScanExec scan = (FileSourceScanExec) source.queryExecution().sparkPlan();
        assertThat(FileScan.takes(scan, new int[] {0, 1, 2, 3})).isTrue();
        spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
        List<List<Object>> expected = spark
                .read()
                .parquet(file.toString())
                .selectExpr("dice", "at", "line.row", "line.item.name")
                .collectAsList()
                .stream()
                .map(row -> Arrays.asList(
                        row.get(0),
                        row.isNullAt(1)
                                ? null
                                : DateTimeUtils.microsToLocalDateTime(Math.floorDiv(row.getLong(1), 1_000)),
                        row.get(2),
                        row.get(3)))
                .toList();
        assertThat(ParquetColumnsTest.decoded(source, source, 100)).isEqualTo(expected);
    }
}
