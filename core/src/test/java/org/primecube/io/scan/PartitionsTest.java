package org.primecube.io.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.save;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.io.sink.Writes;

class PartitionsTest {
    private final SparkSession spark = TestSpark.session();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "json"})
    void replacesOnlyThePartitionsOfTheResult(String format) {
        String clause = "as " + format + " partition by year, city";
        write(rows("(1, 2013, 'a'), (2, 2014, 'a'), (3, 2014, 'b')"), clause);
        write(rows("(4, 2014, 'b'), (5, 2015, 'a')"), clause);
        write(rows("(6, 2014, 'a')").limit(0), clause);
        assertThat(read(format)).containsExactlyInAnyOrder("1|2013|a", "2|2014|a", "4|2014|b", "5|2015|a");
        write(rows("(7, 2014, 'a')"), clause + " replace all");
        assertThat(read(format)).containsExactly("7|2014|a");
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "json"})
    void keepsEachMemberInAFolderOfItsOwn(String format) {
        String[] members = {"../../up", "..", "/etc", "a\\b", "a=b", "%2F", "a:b*", "\u001b[2J\n", " x ", "é", null};
        for (int run = 0; run < 2; run++) {
            write(cities(members), "as " + format + " partition by city");
        }
        assertThat(read(format))
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(members).map(member -> "1|" + member).toList());
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    void refusesAMemberThatNoFolderCanName() {
        for (String member : List.of("", "__HIVE_DEFAULT_PARTITION__", "/".repeat(90))) {
            assertThatThrownBy(() -> write(cities(member), "partition by city"))
                    .hasStackTraceContaining(DataException.class.getName() + ": cannot partition by city");
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void refusesToMixLayoutsOrToLoseOtherFiles() throws IOException {
        Dataset<Row> rows = rows("(1, 2014, 'a')");
        write(rows, "partition by year");
        assertRefused("'%s/out' partition by city", "replace all");
        assertRefused("'%s/out' as csv partition by year", "replace all");
        assertRefused("'%s/out.csv' partition by year", "partitions are folders");
        save(folder.resolve("out/year=2014/notes.txt"), "mine");
        assertRefused("'%s/out' partition by year", "year=2014/notes.txt");
        assertRefused("'%s/out'", "year=2014/notes.txt");
    }

    private void assertRefused(String clause, String message) {
        assertThatThrownBy(() -> Writes.check(Writes.sinks(spark), clause.formatted(folder)))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining(message);
    }

    private Dataset<Row> rows(String values) {
        return spark.sql("select * from values " + values + " t(sales, year, city)");
    }

    private Dataset<Row> cities(String... members) {
        return spark.createDataset(Arrays.asList(members), Encoders.STRING()).selectExpr("value city", "1 sales");
    }

    private void write(Dataset<Row> rows, String clause) {
        Writes.write(rows, "'" + folder + "/out' " + clause);
    }

    private List<String> read(String format) {
        return lines(spark.read().format(format).load(folder + "/out"));
    }
}
