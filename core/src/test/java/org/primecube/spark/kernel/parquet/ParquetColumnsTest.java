package org.primecube.spark.kernel.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnaryExecNode;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** The kernel's decoding of Parquet against Spark's, value by value, on files of several writers. */
class ParquetColumnsTest {
    private static final int ROWS = 9000;
    private static final SparkSession SPARK = TestSpark.session().newSession();

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    /** Columns with no nulls, some and only nulls; with long runs, few values, and too many for a dictionary. */
    @BeforeAll
    static void writeValues() {
        SPARK.conf().set("spark.sql.datetime.java8API.enabled", true);
        SPARK.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
        SPARK.conf().set("spark.sql.files.maxPartitionBytes", 200_000);
        SPARK.conf().set("spark.sql.files.openCostInBytes", 1);
        values().write().parquet(shared.resolve("values").toString());
    }

    private static Dataset<Row> values() {
        return SPARK.range(0, ROWS, 1, 2)
                .selectExpr(
                        "id",
                        "if(id between 2000 and 5000, 99, pmod(hash(id), 100)) AS dice",
                        "7 AS constant",
                        "cast(null AS int) AS nothing",
                        "cast(id % 256 - 128 AS tinyint) AS tiny",
                        "cast(id div 700 - 5 AS smallint) AS runs",
                        "if(id % 7 = 0, null, hash(id, 1)) AS whole",
                        "if(id between 1000 and 4000, null, xxhash64(id)) AS long",
                        "if(id < 3000, id % 3, xxhash64(id, 2)) AS late",
                        "cast(hash(id, 3) % 1000 / 10 AS decimal(4, 1)) AS narrow",
                        "cast(nullif(hash(id, 4) % 5L, 0) * hash(id) / 100 AS decimal(13, 2)) AS price",
                        "cast(xxhash64(id, 5) div 10 AS decimal(18, 0)) AS broad",
                        "date_add(date '1965-01-01', nullif(pmod(hash(id, 6), 5000), 9)) AS day",
                        "timestamp_micros(xxhash64(id, 7) div 10000) AS at",
                        "timestamp_ntz '1969-12-31 23:00:00' + make_dt_interval(0, 0, 0, id) AS local",
                        "cast(hash(id, 8) / 7 AS float) AS single",
                        "if(id % 50 = 0, double('NaN'), nullif(hash(id, 9) % 20, 3) / 3D) AS double",
                        "nullif(repeat('é', pmod(hash(id, 10), 12)), 'éé') AS word",
                        "substr(sha2(string(id), 256), 1, 1 + id % 40) AS text",
                        "if(id between 6000 and 7000, null, hash(id, 11) > 0 or id < 500) AS flag",
                        "if(id % 9 = 0, null, cast(xxhash64(id, 12) AS decimal(20, 0)) * 1234567.89) AS wide",
                        "cast(nullif(hash(id, 13) % 300, 0) AS decimal(38, 10)) AS few");
    }

    /** The rows whose dice is below a limit. The id is read before that selection, and again after it. */
    static List<List<Object>> decoded(Dataset<Row> source, Dataset<Row> filtered, int limit) {
        Inputs inputs = new Inputs(source);
        List<VectorExpression.Input> all =
                Arrays.stream(source.columns()).map(inputs::column).toList();
        VectorExpression condition = new VectorExpression.Condition(
                Operator.LESS, inputs.column("dice"), new VectorExpression.Constant(limit));
        return inputs.<List<Object>>run(filtered, batch -> {
                    List<List<Object>> rows = new ArrayList<>();
                    while (batch.next()) {
                        batch.evaluate(all.get(0));
                        batch.select(condition);
                        for (int row = 0; row < batch.size; row++) {
                            List<Object> values = new ArrayList<>();
                            for (VectorExpression.Input input : all) {
                                Vector vector = batch.evaluate(input);
                                assertThat(vector.hasNull || vector.codes[row] != Vector.NULL)
                                        .isTrue();
                                values.add(input.codec().value(vector.codes[row], vector.dictionary));
                            }
                            rows.add(values);
                        }
                        if (rows.size() % 3 == 0) {
                            batch.forget();
                        }
                    }
                    return rows.iterator();
                })
                .collect();
    }

    private static void assertReadsAsSpark(Dataset<Row> source) {
        List<Row> expected = source.collectAsList();
        for (int limit : List.of(100, 50, 2)) {
            assertThat(decoded(source, source, limit))
                    .isNotEmpty()
                    .isEqualTo(expected.stream()
                            .filter(row -> row.<Integer>getAs("dice") < limit)
                            .map(row -> IntStream.range(0, row.size())
                                    .mapToObj(row::get)
                                    // NaN in a source is a missing value.
                                    .map(value -> Objects.equals(value, Double.NaN) ? null : value)
                                    .toList())
                            .toList());
        }
    }

    /** For each split, whether the kernel decodes it. */
    static List<Boolean> decodes(Dataset<Row> rows) {
        return splits(rows).stream()
                .map(Supplier::get)
                .map(opened -> {
                    opened.ifPresent(ParquetColumns::close);
                    return opened.isPresent();
                })
                .toList();
    }

    /** Plans the scan, and gives what opens each split. */
    static List<Supplier<Optional<ParquetColumns>>> splits(Dataset<Row> rows) {
        SparkPlan top = rows.queryExecution().sparkPlan();
        SparkPlan plan = top;
        while (plan instanceof UnaryExecNode unary) {
            plan = (SparkPlan) unary.child();
        }
        FileSourceScanExec scan = (FileSourceScanExec) plan;
        List<ParquetColumns.Column> columns = Arrays.stream(
                        scan.requiredSchema().fields())
                .map(field -> new ParquetColumns.Column(
                        field.name(), LongCodec.of(field.dataType()).orElseThrow(), -1))
                .toList();
        return Arrays.stream(scan.inputRDD().partitions())
                .flatMap(partition -> Arrays.stream(((FilePartition) partition).files()))
                .<Supplier<Optional<ParquetColumns>>>map(split -> () -> ParquetColumns.open(
                        split,
                        new ParquetColumns.Scan(
                                columns,
                                RowGroupChoice.of(top, scan.conf()),
                                Calendars.of(scan.relation(), scan.conf())),
                        rows.sparkSession()
                                .sessionState()
                                .newHadoopConfWithOptions(scan.relation().options())))
                .toList();
    }

    private Dataset<Row> read() {
        return SPARK.read().parquet(folder.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "compression=snappy",
                "compression=none parquet.enable.dictionary=false",
                "compression=zstd parquet.page.size=300 parquet.page.size.row.check.min=7 parquet.block.size=60000",
                "compression=gzip parquet.dictionary.page.size=2000 parquet.page.row.count.limit=1000",
                "compression=snappy parquet.dictionary.page.size=2000 parquet.page.size=1000"
            })
    void decodesSparksFiles(String options) {
        var writer = values().write().mode("append");
        Stream.of(options.split(" "))
                .map(option -> option.split("=", 2))
                .forEach(pair -> writer.option(pair[0], pair[1]));
        writer.parquet(folder.toString());
        assertThat(decodes(read())).containsOnly(true);
        assertReadsAsSpark(read());
    }

    @Test
    void decodesTheSecondPageFormat() {
        values().select("dice", "runs", "narrow", "day", "single", "double", "word", "flag", "few")
                .withColumn("day", functions.trunc(functions.col("day"), "year"))
                .write()
                .mode("append")
                .option("parquet.writer.version", "v2")
                .parquet(folder.toString());
        assertThat(decodes(read())).containsOnly(true);
        assertReadsAsSpark(read());
    }

    @Test
    void decodesDecimalsOfFixedLength() {
        SparkSession hive = SPARK.newSession();
        hive.conf().set("spark.sql.parquet.writeLegacyFormat", true);
        hive.read()
                .parquet(shared.resolve("values").toString())
                .select("dice", "narrow", "price", "broad", "wide")
                .write()
                .mode("append")
                .parquet(folder.toString());
        assertThat(decodes(read())).containsOnly(true);
        assertReadsAsSpark(read());
    }

    @Test
    void decodesDuckDbsFiles() throws SQLException {
        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckdb.createStatement()) {
            statement.execute("COPY (FROM '%s/*.parquet') TO '%s' (ROW_GROUP_SIZE 4096)"
                    .formatted(shared.resolve("values"), folder.resolve("duck.parquet")));
        }
        assertThat(decodes(read())).containsOnly(true);
        assertReadsAsSpark(read());
    }

    @Test
    void takesColumnsFromTheFoldersNames() {
        values().selectExpr("dice", "price", "nullif(id % 3, 1) AS third", "concat('s', id % 2) AS shop")
                .write()
                .mode("append")
                .partitionBy("third", "shop")
                .parquet(folder.toString());
        assertThat(decodes(read())).containsOnly(true);
        assertReadsAsSpark(read());
    }

    /** One file of the folder is of the usual kind, and one is such that Spark converts or supplies its values. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "date '2020-01-01' AS x; date '1000-01-01' AS x; spark.sql.parquet.datetimeRebaseModeInWrite=LEGACY",
                "timestamp '2020-01-01' AS x; timestamp '1000-01-01' AS x; spark.sql.parquet.datetimeRebaseModeInWrite=LEGACY",
                "timestamp '2020-01-01' AS x; timestamp '1000-01-01' AS x; spark.sql.parquet.outputTimestampType=TIMESTAMP_MILLIS spark.sql.parquet.datetimeRebaseModeInWrite=LEGACY",
                "timestamp '2020-01-01' AS x; timestamp '1000-01-01' AS x; spark.sql.parquet.outputTimestampType=INT96 spark.sql.parquet.int96RebaseModeInWrite=LEGACY",
                "cast(id AS decimal(12, 3)) AS x; cast(id AS decimal(11, 2)) AS x; a=b",
                "id AS x; int(-id) AS x; a=b",
                "id AS x; id AS X; a=b",
                "id AS x; id AS y; a=b",
                "id AS x; id AS x; parquet.writer.version=v2"
            })
    void leavesOtherFilesToSpark(String usual, String other, String settings) {
        Dataset<Row> first = SPARK.range(0, 300, 1, 1).selectExpr("int(id % 100) AS dice", usual);
        first.write().mode("append").parquet(folder.toString());
        SparkSession writer = SPARK.newSession();
        writer.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
        Stream.of(settings.split(" "))
                .map(setting -> setting.split("=", 2))
                .forEach(pair -> writer.conf().set(pair[0], pair[1]));
        writer.range(0, 300, 1, 1)
                .selectExpr("int(id % 100) AS dice", other)
                .write()
                .mode("append")
                .parquet(folder.toString());
        Dataset<Row> both = SPARK.read().schema(first.schema()).parquet(folder.toString());
        assertThat(decodes(both)).containsOnly(true, false);
        assertReadsAsSpark(both);
    }

    @Test
    void skipsTheRowGroupsThatSparkWould() {
        values().select("id", "dice", "text")
                .write()
                .mode("append")
                .option("parquet.block.size", 10_000)
                .parquet(folder.toString());
        Dataset<Row> source = read();
        Dataset<Row> some = source.where("id between 3000 and 3500 or id in (17, 8000)");
        assertThat(decodes(some)).containsOnly(true);
        List<List<Object>> rows = decoded(source, some, 100);
        assertThat(rows).hasSizeLessThan(ROWS / 3).hasSize((int) RecordsRead.during(some::collectAsList));
        assertThat(rows.stream().map(row -> row.get(0))).contains(17L, 3000L, 3500L, 8000L);
    }

    @Test
    void skipsThePagesThatSparkWould() {
        values().select("id", "dice", "text", "whole", "word", "flag")
                .coalesce(1)
                .write()
                .mode("append")
                .option("parquet.page.row.count.limit", 500)
                .option("parquet.page.size", 3000)
                .parquet(folder.toString());
        Dataset<Row> source = read();
        Dataset<Row> some = source.where("id < 100 or id between 4000 and 4600 or id = 8999");
        assertThat(decodes(some)).containsOnly(true);
        List<List<Object>> rows = decoded(source, some, 100);
        List<Row> all = source.collectAsList();
        assertThat(rows).hasSizeLessThan(ROWS / 3).hasSize((int) RecordsRead.during(some::collectAsList));
        assertThat(rows.stream().map(row -> row.get(0))).contains(0L, 99L, 4000L, 4600L, 8999L);
        for (List<Object> row : rows) {
            assertThat(RowFactory.create(row.toArray())).isEqualTo(all.get(((Long) row.get(0)).intValue()));
        }
    }

    /** Every row passes the first filter, whose literal the stored type cannot hold. None passes the second, and none is read for it. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "cast(7 AS decimal(4, 0)); decimal(38, 0); x < 4294967296; x > 7",
                "cast(7 AS decimal(18, 0)); decimal(38, 0); x < 18446744073709551616; x > 7",
                "cast(7 AS decimal(4, 0)); decimal(38, 0); x not in (4294967303, 1); x in (1, 2)",
                "timestamp_millis(10); timestamp; x < timestamp_micros(10500); x < timestamp_millis(10)"
            })
    void skipsNothingByALiteralThatIsCutOff(String value, String type, String all, String none) {
        SparkSession writer = SPARK.newSession();
        writer.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MILLIS");
        writer.range(0, 100, 1, 1)
                .selectExpr("int(id) AS dice", value + " AS x")
                .write()
                .mode("append")
                .parquet(folder.toString());
        Dataset<Row> source = SPARK.read().schema("dice int, x " + type).parquet(folder.toString());
        assertThat(decoded(source, source.where(all), 100)).hasSize(100);
        assertThat(decoded(source, source.where(none), 100)).isEmpty();
    }

    @Test
    void namesADamagedFile() throws IOException {
        values().select("text", "dice")
                .coalesce(1)
                .write()
                .mode("append")
                .option("compression", "none")
                .option("parquet.enable.dictionary", false)
                .parquet(folder.toString());
        Path file;
        try (Stream<Path> files = Files.list(folder)) {
            file = files.filter(path -> path.toString().endsWith(".parquet"))
                    .findFirst()
                    .orElseThrow();
        }
        byte[] bytes = Files.readAllBytes(file);
        Arrays.fill(bytes, 1000, 1100, (byte) 0x7F);
        Files.write(file, bytes);
        Files.delete(file.resolveSibling("." + file.getFileName() + ".crc"));
        assertThatThrownBy(() -> decoded(read(), read(), 100))
                .hasMessageContaining(file.getFileName() + "' as Parquet: a page is cut short");
    }
}
