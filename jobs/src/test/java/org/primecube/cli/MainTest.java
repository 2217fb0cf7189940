package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.cli.Cli.Outcome;

class MainTest {
    private static final String MODEL = "../data/sales/model.yaml";
    private static final String BY_COUNTRY = "Sales | by Location.Country";
    private static final String COUNTRIES_CSV = "Location_Country,sales\nbelgium,12095\nfrance,12328\n";

    @RegisterExtension
    static final Cli CLI = new Cli();

    @TempDir
    Path folder;

    @Test
    void runsTheTour() {
        Outcome outcome = execute("run", MODEL, "../data/sales/tour.cube");
        assertThat(outcome.errors()).isEmpty();
        assertThat(outcome.status()).isZero();
        assertThat(outcome.output().split("\n\n")).hasSize(5);
        assertThat(outcome.output()).endsWith("south            2014-W05    1033\n");
    }

    @Test
    void printsALineOfJsonForEachResult() {
        String line =
                "{\"columns\":[\"Location_Country\",\"sales\"],\"rows\":[[\"belgium\",12095],[\"france\",12328]]}\n";
        assertThat(execute("run", MODEL, "--format", "json", "-e", "-- twice\n" + BY_COUNTRY + ";" + BY_COUNTRY))
                .isEqualTo(Outcome.success(line + line));
    }

    @Test
    void readsTheScriptFromStandardInput() {
        assertThat(CLI.executeOn(BY_COUNTRY, "run", MODEL, "-", "--format", "csv"))
                .isEqualTo(Outcome.success(COUNTRIES_CSV));
    }

    @ParameterizedTest
    @CsvSource({"run, belgium", "explain, Country", "advise, by_country"})
    void findsAScriptThatCameWithSparkSubmit(String command, String printed) throws IOException {
        Path script = Files.writeString(folder.resolve("sent.cube"), BY_COUNTRY);
        // A session that started under the property would keep the file.
        CLI.spark();
        System.setProperty("spark.files", script.toUri().toString());
        try {
            assertThat(execute(command, MODEL, "sent.cube").output()).contains(printed);
        } finally {
            System.clearProperty("spark.files");
        }
    }

    @Test
    void buildsWhatItAdvises() throws IOException {
        org.apache.commons.io.FileUtils.copyDirectory(Path.of(MODEL).getParent().toFile(), folder.toFile());
        Path model = folder.resolve("model.yaml");
        assertThat(execute("build", model.toString()).errors()).contains("no `aggregates` to build");
        String advice = execute("advise", MODEL, "-e", BY_COUNTRY).output();
        assertThat(advice)
                .endsWith(
                        "    aggregates:\n      by_country: [Location.Country]  # about 2 rows; serves 1 of 1 scan\n");
        Files.writeString(
                model, Files.readString(model) + advice.substring(advice.indexOf("    aggregates")) + "store: store\n");
        assertThat(execute("build", model.toString()))
                .isEqualTo(Outcome.success("Sales.by_country: 2 rows; read 1 of 1 fact file\n"));
        assertThat(execute("explain", model.toString(), "-e", BY_COUNTRY).output())
                .contains("read aggregate by_country");
        assertThat(execute("run", model.toString(), "-e", BY_COUNTRY, "--format", "csv"))
                .isEqualTo(Outcome.success(COUNTRIES_CSV));
    }

    @Test
    void runsOnTheReferenceEngine() {
        assertThat(execute("run", MODEL, "-e", BY_COUNTRY, "--format", "csv", "--engine", "reference"))
                .isEqualTo(Outcome.success(COUNTRIES_CSV));
        assertThat(execute("explain", MODEL, "-e", BY_COUNTRY, "--engine", "reference")
                        .output())
                .contains("The reference engine");
    }

    @Test
    void tracesAsManyLinesAsTheLimitSays() {
        assertThat(execute("trace", MODEL, "-e", BY_COUNTRY, "--limit", "1").output())
                .contains("t1 = label(Location.Country)\n    belgium  1\n    … 1 more\n", "12095 + 12328√2");
        Outcome refused = execute("trace", MODEL, "-e", BY_COUNTRY, "--limit", "0");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.errors()).contains("--limit must be at least 1");
    }

    @Test
    void limitsATable() {
        assertThat(execute("run", MODEL, "-e", BY_COUNTRY, "--limit", "1").output())
                .contains("belgium", "more rows")
                .doesNotContain("france");
    }

    @Test
    void writesWhereAParameterSays() {
        String script = BY_COUNTRY + " | write '" + folder + "/${name}.csv'";
        assertThat(execute("run", MODEL, "-e", script, "--param", "name=countries"))
                .isEqualTo(Outcome.success(""));
        assertThat(folder.resolve("countries.csv")).hasContent(COUNTRIES_CSV);
    }

    @Test
    void explainsAndWritesNothing() {
        String script = BY_COUNTRY + " | write '" + folder + "/out.csv'";
        Outcome plain = execute("explain", MODEL, "-e", script);
        assertThat(plain.output()).contains("Location.Country");
        assertThat(execute("explain", MODEL, "-e", script, "--spark").output())
                .startsWith(plain.output())
                .hasSizeGreaterThan(plain.output().length());
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void checksTheWholeScriptBeforeItShowsAnything() {
        String script = BY_COUNTRY + "; Sales | dice Location.City = 'antwerpen' | by all";
        assertRefused(execute("run", MODEL, "-e", script), 2, "antwerpen");
        Outcome warned = execute("run", MODEL, "-e", script, "--unknown-members", "warn");
        assertThat(warned.status()).isZero();
        assertThat(warned.errors()).contains("warning: ", "antwerpen");
    }

    @Test
    void reportsASyntaxErrorBeforeSparkStarts() {
        try (SparkHost unstarted = new SparkHost()) {
            Outcome outcome =
                    Cli.executeIn(unstarted, "", "run", MODEL, "-e", "Sales | | by all", "--master", "no-such");
            assertRefused(outcome, 2, "<script>:1:9");
        }
    }

    @Test
    void showsAStackTraceOnlyWhenAsked() {
        assertThat(execute("run", MODEL, "-e", "Sales |", "--verbose").errors()).contains("\tat org.primecube");
    }

    @Test
    void givesAFaultInTheDataItsOwnStatus() throws IOException {
        Files.writeString(folder.resolve("sales.csv"), "city,amount\nparis,1,5\n");
        Path model = Files.writeString(folder.resolve("model.yaml"), """
                cubes:
                  Sales:
                    source: sales.csv
                    dimensions: {City: city}
                    measures: {amount: sum(amount)}
                """);
        assertRefused(execute("run", model.toString(), "-e", "Sales"), 3, "sales.csv, line 2");
    }

    @Test
    void everyCommandHasHelpWithExamples() {
        String overview = execute("--help").output();
        List<String> commands = overview.substring(overview.indexOf("Commands:"), overview.indexOf("Examples:"))
                .lines()
                .filter(line -> line.matches("  \\w.*"))
                .map(line -> line.strip().split(" ", -1)[0])
                .toList();
        assertThat(commands).contains("run", "explain", "trace", "init", "shell");
        assertThat(commands)
                .allSatisfy(command -> assertThat(execute(command, "--help").output())
                        .containsPattern("Examples?:\\n.*primecube " + command + " "));
        assertThat(execute("--version").output()).startsWith("primecube ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            explian                           | primecube explain
            run                               | MODEL
            run MODEL                         | give one script
            run MODEL a.cube -e Sales         | give one script
            run MODEL absent.cube             | absent.cube
            run absent.yaml -e Sales          | absent.yaml
            run MODEL -e Sales --format xml   | xml
            run MODEL -e Sales --limit 0      | at least 1
            run MODEL -e Sales --param day    | NAME=VALUE
            run MODEL -e Sales --param a=\uFFFD | LC_ALL
            """)
    void refusesBadArguments(String arguments, String message) {
        assertRefused(execute(arguments.replace("MODEL", MODEL).split(" ", -1)), 2, message);
    }

    private static void assertRefused(Outcome outcome, int status, String message) {
        assertThat(outcome.errors()).contains(message).doesNotContain("\tat ");
        assertThat(outcome.status()).isEqualTo(status);
        assertThat(outcome.output()).isEmpty();
    }

    private static Outcome execute(String... arguments) {
        return CLI.execute(arguments);
    }
}
