package org.primecube.io.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.TestSpark;
import org.primecube.io.TestHdfs;

@Tag("slow")
class HdfsSinksTest {
    private final SparkSession spark = TestSpark.session();

    @ParameterizedTest
    @CsvSource({
        "out.parquet, parquet,''",
        "out.json,    json,   ''",
        "out,         orc,    ''",
        "out,         parquet,partition by year",
        "out,         json,   partition by year"
    })
    void survivesAFailedTaskAndRunsAtOnce(String name, String format, String partitions) throws IOException {
        String folder = TestHdfs.folder();
        String clause = "'" + folder + "/" + name + "' as " + format + " " + partitions;
        Writes.write(rows("'old'"), clause);
        assertThatThrownBy(() -> Writes.write(rows("if(id = 3, raise_error('broken'), 'new')"), clause))
                .hasMessageContaining("broken");
        assertThat(read(folder + "/" + name, format)).isEqualTo(whole("old"));

        List<CompletableFuture<Long>> writes = Stream.of("'a'", "'b'", "'c'")
                .map(run -> CompletableFuture.supplyAsync(
                        () -> Writes.write(rows(run), clause), task -> new Thread(task).start()))
                .toList();
        assertThat(writes.stream().map(CompletableFuture::join)).containsOnly(4L);
        assertThat(read(folder + "/" + name, format)).isIn(whole("a"), whole("b"), whole("c"));
        assertThat(TestHdfs.fileSystem().listStatus(new Path(folder))).hasSize(1);
    }

    private Dataset<Row> rows(String run) {
        return spark.range(0, 4, 1, 2).selectExpr(run + " run", "id year");
    }

    private List<String> read(String path, String format) {
        return lines(spark.read().format(format).load(path)).stream().sorted().toList();
    }

    private static List<String> whole(String run) {
        return List.of(run + "|0", run + "|1", run + "|2", run + "|3");
    }
}
