package org.primecube.io.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.read;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.primecube.Cubes;
import org.primecube.TestSpark;
import org.primecube.io.TestHdfs;
import org.primecube.io.columnar.ArrowSourceTest;

@Tag("slow")
class HdfsSourcesTest {
    @Test
    void readsPartitionedParquet() throws IOException {
        String folder = TestHdfs.folder() + "/sales";
        TestSpark.session().sql("select 1 a, '007' k").write().partitionBy("k").parquet(folder);
        assertThat(lines(read(folder))).containsExactly("1|007");
    }

    @Test
    void readsOrcAndGzippedText() throws IOException {
        for (String format : List.of("orc", "csv", "json")) {
            String folder = TestHdfs.folder() + "/sales";
            TestSpark.session()
                    .sql("select 1.25 a, 'é' b")
                    .write()
                    .format(format)
                    .option("header", "true")
                    .option("compression", format.equals("orc") ? "zlib" : "gzip")
                    .save(folder);
            assertThat(lines(read(folder))).containsExactly("1.25|é");
        }
    }

    @Test
    void readsAModelWithArrowFactsAndAWorkbookBesideIt() throws IOException {
        String folder = TestHdfs.folder();
        try (OutputStream file = create(folder + "/sales.arrow")) {
            ArrowSourceTest.write(file, 3);
        }
        try (OutputStream file = create(folder + "/city.xlsx");
                Workbook workbook = new Workbook(file, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("cities");
            sheet.value(0, 0, "city");
            sheet.value(0, 1, "country");
            sheet.value(1, 0, "Zürich");
            sheet.value(1, 1, "CH");
        }
        try (OutputStream file = create(folder + "/model.yaml")) {
            file.write("""
                    dimensions:
                      Place: {source: city.xlsx, levels: {City: city, Country: country}}
                    cubes:
                      Sales: {source: sales.arrow, dimensions: {Place: city}, measures: {sales: sum(price)}}
                    """.getBytes(StandardCharsets.UTF_16));
        }
        try (Cubes cubes = Cubes.load(TestSpark.session(), folder + "/model.yaml")) {
            assertThat(lines(cubes.query("Sales | by Place.Country"))).containsExactly("CH|59.97", "null|null");
        }
    }

    @Test
    void cutsALargeFile() throws IOException {
        String path = TestHdfs.folder() + "/sales.csv";
        try (OutputStream file = create(path)) {
            file.write(("n;text\n" + "0,5;twenty-two characters\n".repeat(200_000)).getBytes(StandardCharsets.UTF_8));
        }
        assertThat(read(path).rdd().getNumPartitions()).isEqualTo(2);
        assertThat(lines(read(path).selectExpr("sum(n)"))).containsExactly("100000.0");
    }

    private static OutputStream create(String path) throws IOException {
        return TestHdfs.fileSystem().create(new Path(path));
    }
}
