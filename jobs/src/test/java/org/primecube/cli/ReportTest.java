package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a scheduler and Spark's own pages learn of a run. */
class ReportTest {
    private static final String MODEL = "../data/sales/model.yaml";
    private static final String BY_COUNTRY = "Sales | by Location.Country";

    @RegisterExtension
    static final Cli CLI = new Cli();

    @TempDir
    Path folder;

    @Test
    void countsWhatWasReadAndWritten() throws IOException {
        CLI.spark()
                .range(1000)
                .selectExpr("id % 10 as shop", "id % 2 as side", "id as amount")
                .write()
                .parquet(folder + "/facts");
        Path model = Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Place: {levels: {Shop: shop, Side: {column: side, order: amount}}}
                cubes:
                  Sales: {source: facts, dimensions: {Place: shop}, measures: {amount: sum(amount)}}
                """);
        String write = "Sales | by Place.Side | write '" + folder + "/out.csv'";
        JsonNode report = reportOf("run", model.toString(), "-e", write);
        assertThat(report.get("status").asText()).isEqualTo("succeeded");
        assertThat(report.get("exit_status").asInt()).isZero();
        // One scan finds the members' order, and its cached combinations are no source.
        assertThat(report.get("scans").asInt()).isEqualTo(2);
        assertThat(report.get("rows_read").asInt()).isEqualTo(2000);
        assertThat(report.get("rows_written").asInt()).isEqualTo(2);
        assertThat(report.at("/results/0/statement").asText()).isEqualTo(write);
        assertThat(report.at("/results/0/destination").asText()).endsWith("/out.csv");
    }

    @Test
    void listsShownResultsAndWarnings() throws IOException {
        String script = BY_COUNTRY + "; Sales | dice Location.City = 'x\"' | by all";
        JsonNode report = reportOf("run", MODEL, "-e", script, "--unknown-members", "warn", "--format", "csv");
        assertThat(report.findValuesAsText("rows")).containsExactly("2", "0");
        assertThat(report.get("rows_written").asInt()).isZero();
        assertThat(report.get("rows_read").asInt()).isGreaterThanOrEqualTo(496);
        assertThat(report.at("/warnings/0").asText()).contains("no member 'x\"'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            run MODEL -e Sales|           ; expected a step
            run MODEL -e Sales|by(        ; expected
            run MODEL -e Sale             ; unknown cube
            run absent.yaml -e Sales      ; absent.yaml
            run MODEL --format xml        ; xml
            """)
    void aFailureReplacesAnEarlierSuccess(String arguments, String error) throws IOException {
        Files.createDirectory(folder.resolve("reports"));
        Files.writeString(file(), "{\"primecube_report\": 1, \"status\": \"succeeded\"}");
        JsonNode report = reportOf(arguments.replace("MODEL", MODEL).split(" ", -1));
        assertThat(report.get("status").asText()).isEqualTo("failed");
        assertThat(report.get("exit_status").asInt()).isEqualTo(2);
        assertThat(report.get("error").asText()).contains(error);
    }

    @Test
    void replacesNothingButAReport() throws IOException {
        Path facts = Files.writeString(folder.resolve("facts.json"), "{\"amount\": 1}\n");
        for (String name : List.of(facts.toString(), facts.toUri().toString(), folder.toString())) {
            Cli.Outcome outcome = CLI.execute("run", MODEL, "-e", BY_COUNTRY, "--report", name);
            assertThat(outcome.status()).isEqualTo(2);
            assertThat(outcome.errors()).contains("cannot write the report");
            assertThat(outcome.output()).isEmpty();
        }
        assertThat(CLI.execute("run", "--report", facts.toString()).errors())
                .contains("MODEL", "not an earlier report");
        assertThat(facts).hasContent("{\"amount\": 1}\n");
    }

    @Test
    void everyJobSaysWhatItServes() throws TimeoutException {
        List<String> descriptions = new CopyOnWriteArrayList<>();
        SparkListener listener = new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart job) {
                descriptions.add(job.properties().getProperty("spark.job.description", "none"));
            }
        };
        SparkContext context = CLI.spark().sparkContext();
        context.listenerBus().waitUntilEmpty();
        context.addSparkListener(listener);
        String write = "Sales | by Time.Week | write '" + folder + "/weeks'";
        CLI.execute("run", MODEL, "-e", BY_COUNTRY + ";" + write, "--format", "csv");
        context.listenerBus().waitUntilEmpty();
        context.removeSparkListener(listener);
        assertThat(descriptions)
                .contains(BY_COUNTRY, write)
                .isSubsetOf(BY_COUNTRY, write, "Preparing the 2 statements of the script");
    }

    private Path file() {
        return folder.resolve("reports/run.json");
    }

    private JsonNode reportOf(String... arguments) throws IOException {
        String[] all = Arrays.copyOf(arguments, arguments.length + 1);
        all[arguments.length] = "--report=" + file();
        CLI.execute(all);
        return new ObjectMapper().readTree(file().toFile());
    }
}
