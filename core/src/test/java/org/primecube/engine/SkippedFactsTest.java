package org.primecube.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.TestSpark;

/** Stored aggregates of facts among which is a corrupt file. */
class SkippedFactsTest {
    private static final String MODEL = """
            store: store/
            cubes:
              Sales:
                source: {path: sales/, options: {ignoreCorruptFiles: true}}
                dimensions: {City: city}
                measures: {total: sum(amount)}
                aggregates: {cities: [City]}
            """;

    @TempDir
    Path folder;

    private final SparkSession spark = TestSpark.session();
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    private void save(String day) {
        spark.sql("select 'Oslo' city, 5 amount").write().parquet(folder + "/sales/day=" + day);
    }

    private List<String> totalAfterABuild() {
        try (Engine engine = Engines.open(spark, folder, MODEL, warning -> {})) {
            engine.build();
        }
        warnings.clear();
        try (Engine engine = Engines.open(spark, folder, MODEL, warnings::add)) {
            return Engines.lines(engine, "Sales | by all");
        }
    }

    @Test
    void aServedScriptWarnsOfTheFileUntilItIsGone() throws IOException {
        save("1");
        Path torn = folder.resolve("sales/day=1/torn.parquet");
        Files.writeString(torn, "PAR1");
        assertThat(totalAfterABuild()).containsExactly("5");
        assertThat(warnings).singleElement().asString().contains("aggregates of Sales lack the rows of '" + torn);

        save("2");
        assertThat(totalAfterABuild()).containsExactly("10");
        assertThat(warnings).singleElement().asString().contains(torn.toString());

        Files.delete(torn);
        assertThat(totalAfterABuild()).containsExactly("10");
        assertThat(warnings).isEmpty();
    }
}
