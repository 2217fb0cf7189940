package org.primecube.spark.kernel.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.TaskContext$;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;
import scala.Function0;

/** Which pages the kernel reads, and what it makes of damaged ones. The splits are read in the test's own thread. */
class PagesTest {
    private static final int ROWS = 40_000;
    private static final int PAGE_ROWS = 5000;
    private static final SparkSession SPARK = TestSpark.session().newSession();
    private static final VectorExpression.Input ID = input(0, DataTypes.LongType);

    @TempDir
    static Path shared;

    private static Path ids;

    @TempDir
    Path folder;

    /** A file system that is not the local one by its name. */
    public static final class Remote extends RawLocalFileSystem {
        @Override
        public URI getUri() {
            return URI.create("pages:///");
        }
    }

    @BeforeAll
    static void writeIds() throws IOException {
        SPARK.range(0, ROWS, 1, 1)
                .write()
                .mode("append")
                .option("compression", "none")
                .option("parquet.enable.dictionary", false)
                .option("parquet.page.row.count.limit", PAGE_ROWS)
                .parquet(shared.toString());
        try (Stream<Path> files = Files.list(shared)) {
            ids = files.filter(path -> path.toString().endsWith(".parquet"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static VectorExpression.Input input(int index, DataType type) {
        return new VectorExpression.Input(index, LongCodec.of(type).orElseThrow(), false);
    }

    /** Gives each batch of the one split of some rows to a reader, with its size. */
    private static void forEachBatch(Dataset<Row> rows, ObjIntConsumer<ParquetColumns> reader) {
        Supplier<Optional<ParquetColumns>> split =
                ParquetColumnsTest.splits(rows).get(0);
        TaskContext$.MODULE$.setTaskContext(TaskContext$.MODULE$.empty());
        Optional<ParquetColumns> opened;
        try {
            opened = split.get();
        } finally {
            TaskContext$.MODULE$.unset();
        }
        ParquetColumns columns = opened.orElseThrow();
        try {
            for (int size = columns.next(); size > 0; size = columns.next()) {
                reader.accept(columns, size);
            }
        } finally {
            columns.close();
        }
    }

    private static DataFrameReader reader() {
        return SPARK.read().schema("id bigint");
    }

    /** The values in these rows, which ascend. */
    private static List<Long> valuesAt(Dataset<Row> source, int... wanted) {
        List<Long> values = new ArrayList<>();
        int[] first = {0};
        forEachBatch(source, (columns, size) -> {
            int[] rows = IntStream.of(wanted)
                    .map(row -> row - first[0])
                    .filter(row -> row >= 0 && row < size)
                    .toArray();
            Vector vector = new Vector();
            vector.reserve(rows.length);
            columns.read(ID, rows, rows.length, vector);
            LongStream.of(vector.codes).forEach(values::add);
            first[0] += size;
        });
        return values;
    }

    /** A copy of the file with a bit changed in the third page. */
    private Path damaged() throws IOException {
        byte[] bytes = Files.readAllBytes(ids);
        bytes[PAGE_ROWS * Long.BYTES * 5 / 2] ^= 1;
        return Files.write(folder.resolve(ids.getFileName()), bytes);
    }

    @Test
    void readsNoPageOfWhichNoRowIsAskedFor() {
        Dataset<Row> source = reader().parquet(ids.toString());
        Function0<Object> bytes = SparkHadoopUtil.get().getFSBytesReadOnThreadCallback();
        assertThat(valuesAt(source, 3, 34_999, 35_000)).containsExactly(3L, 34_999L, 35_000L);
        assertThat((Long) bytes.apply()).isBetween(3L * PAGE_ROWS * Long.BYTES, 5L * PAGE_ROWS * Long.BYTES);
    }

    @Test
    void countsTheBytesInTheTasksMetrics() {
        Dataset<Row> source = reader().parquet(ids.toString());
        Inputs inputs = new Inputs(source);
        VectorExpression.Input id = inputs.column("id");
        List<Long> bytes = new CopyOnWriteArrayList<>();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd end) {
                bytes.add(end.taskMetrics().inputMetrics().bytesRead());
            }
        };
        SPARK.sparkContext().addSparkListener(listener);
        try {
            RecordsRead.during(() -> inputs.<Long>run(source, batch -> {
                        while (batch.next()) {
                            batch.evaluate(id);
                        }
                        return List.<Long>of().iterator();
                    })
                    .count());
        } finally {
            SPARK.sparkContext().removeSparkListener(listener);
        }
        assertThat(bytes).anyMatch(count -> count > ROWS * Long.BYTES);
    }

    @Test
    void readsFromOtherFileSystems() {
        Dataset<Row> source =
                reader().option("fs.pages.impl", Remote.class.getName()).parquet("pages://" + ids);
        assertThat(valuesAt(source, 0, 4999, 5000, 39_999)).containsExactly(0L, 4999L, 5000L, 39_999L);
    }

    @Test
    void checksThePagesChecksums() throws IOException {
        Dataset<Row> source = reader().option("parquet.page.verify-checksum.enabled", true)
                .parquet(damaged().toString());
        assertThat(valuesAt(source, 7, 20_000)).containsExactly(7L, 20_000L);
        assertThatThrownBy(() -> valuesAt(source, 10_000))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("CRC checksum");
    }

    @Test
    void checksHadoopsChecksums() throws IOException {
        String checksums = "." + ids.getFileName() + ".crc";
        Files.copy(shared.resolve(checksums), folder.resolve(checksums));
        Dataset<Row> source = reader().parquet(damaged().toString());
        assertThatThrownBy(() -> valuesAt(source, 10_000))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("Checksum error");
    }

    /** The wrong count would give later rows the values of others, however few are read. */
    @ParameterizedTest
    @ValueSource(ints = {5000, 30_000, ROWS - 1})
    void refusesAPageThatMiscountsItsRows(int row) throws IOException {
        byte[] bytes = Files.readAllBytes(ids);
        int start = "PAR1".length();
        PageHeader header = Util.readPageHeader(new ByteArrayInputStream(bytes, start, bytes.length - start));
        header.getData_page_header().setNum_values(PAGE_ROWS - 1);
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        Util.writePageHeader(header, written);
        System.arraycopy(written.toByteArray(), 0, bytes, start, written.size());
        Dataset<Row> source =
                reader().parquet(Files.write(folder.resolve("a.parquet"), bytes).toString());
        assertThatThrownBy(() -> valuesAt(source, 0, row))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("as many values");
    }

    /** The index gives the pages from this one on the places of those before them, or all pages a place that is off by a byte. */
    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void passesOverAWrongIndexOfPages(int firstWrong) throws IOException {
        int start;
        try (ParquetFileReader footer = ParquetFileReader.open(
                HadoopInputFile.fromPath(new org.apache.hadoop.fs.Path(ids.toUri()), new Configuration()))) {
            start = (int) footer.getRowGroups()
                    .get(0)
                    .getColumns()
                    .get(0)
                    .getOffsetIndexReference()
                    .getOffset();
        }
        byte[] bytes = Files.readAllBytes(ids);
        OffsetIndex index = Util.readOffsetIndex(new ByteArrayInputStream(bytes, start, bytes.length - start));
        List<PageLocation> pages = index.getPage_locations();
        for (int page = pages.size() - 1; page >= firstWrong; page--) {
            pages.get(page)
                    .setOffset(
                            firstWrong == 0
                                    ? pages.get(page).getOffset() + 1
                                    : pages.get(page - 1).getOffset());
        }
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        Util.writeOffsetIndex(index, written);
        System.arraycopy(written.toByteArray(), 0, bytes, start, written.size());
        Dataset<Row> source =
                reader().parquet(Files.write(folder.resolve("a.parquet"), bytes).toString());
        assertThat(valuesAt(source, 0, 34_999)).containsExactly(0L, 34_999L);
    }

    @Test
    void needsNoRunsForADictionaryOfOneEntry() {
        RleDecoder runs = new RleDecoder();
        runs.load(new PageBytes(new byte[Long.BYTES], 0, 0), 0, 5);
        long[] values = new long[3];
        runs.read(1, Rows.upTo(3), 3, new long[] {7}, values);
        assertThat(values).containsExactly(7, 7, 7);
    }

    /** The columns are stored in 16, 9, 8 and 4 bytes. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readsWideDecimalsIn128Bits(boolean dictionary) {
        SPARK.range(0, 3000, 1, 1)
                .selectExpr("if(id % 11 = 0, null, xxhash64(id % 700)) AS n")
                .selectExpr(
                        "cast(cast(n AS decimal(19, 0)) * 999999999999999999 AS decimal(38, 0)) AS a",
                        "cast(n AS decimal(20, 0)) AS b",
                        "cast(n div 100 AS decimal(18, 0)) AS c",
                        "cast(n % 1000 AS decimal(4, 0)) AS d")
                .write()
                .mode("append")
                .option("parquet.enable.dictionary", dictionary)
                .option("parquet.page.row.count.limit", 1500)
                .parquet(folder.toString());
        List<Row> expected = SPARK.read().parquet(folder.toString()).collectAsList();
        Dataset<Row> source = SPARK.read()
                .schema("a decimal(38, 0), b decimal(38, 0), c decimal(38, 0), d decimal(38, 0)")
                .parquet(folder.toString());
        int[] first = {0};
        forEachBatch(source, (columns, size) -> {
            for (int column = 0; column < 4; column++) {
                VectorExpression.Input input = input(column, DataTypes.createDecimalType(38, 0));
                for (int step : new int[] {97, 1}) {
                    int[] rows = IntStream.iterate(0, row -> row < size, row -> row + step)
                            .toArray();
                    Vector coded = new Vector();
                    Vector wide = new Vector();
                    coded.reserve(rows.length);
                    wide.reserve(rows.length);
                    columns.read(input, rows, rows.length, coded);
                    columns.readWide(input, rows, rows.length, wide);
                    Vector right = new Vector(coded.dictionary);
                    right.reserve(rows.length);
                    right.reserveHighs(rows.length);
                    long[] codes = new long[rows.length];
                    for (int index = 0; index < rows.length; index++) {
                        BigDecimal value = expected.get(first[0] + rows[index]).getDecimal(column);
                        right.setWide(index, value == null ? null : value.unscaledValue());
                        codes[index] = value == null
                                ? Vector.NULL
                                : coded.dictionary.find(UTF8String.fromBytes(
                                        value.unscaledValue().toByteArray()));
                    }
                    assertThat(coded.codes).isEqualTo(codes);
                    assertThat(wide.codes).isEqualTo(right.codes);
                    assertThat(wide.highs).isEqualTo(right.highs);
                    assertThat(wide.hasNull).isEqualTo(right.hasNull);
                }
            }
            first[0] += size;
        });
        assertThat(first[0]).isEqualTo(expected.size());
    }
}
