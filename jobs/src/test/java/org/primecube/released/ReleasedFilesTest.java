package org.primecube.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.primecube.released.ReleasedInterfacesTest.RELEASED;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.cli.Cli;
import org.primecube.cli.Cli.Outcome;

/** The first release took these models and scripts, and wrote this store, this report and these answers. Never make them again. */
class ReleasedFilesTest {
    /** Git does not keep the times that the sources had. */
    private static final FileTime BUILT_FROM = FileTime.from(Instant.parse("2024-01-01T00:00:00Z"));

    @RegisterExtension
    static final Cli CLI = new Cli();

    @TempDir
    Path folder;

    @BeforeEach
    void copyTheProject() throws IOException {
        FileUtils.copyDirectory(RELEASED.resolve("project").toFile(), folder.toFile());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, BUILT_FROM);
            }
        }
    }

    @Test
    void theStoreServesTheSameAnswers() throws IOException {
        assertThat(onModel("explain", file("stored.cube")).output())
                .contains("read aggregate monthly", "read aggregate daily")
                .doesNotContain("scan Sales", "scan Stock");
        assertThat(onModel("run", file("stored.cube"), "--format", "csv"))
                .isEqualTo(Outcome.success(Files.readString(RELEASED.resolve("stored.csv"))));
    }

    @Test
    void theReportIsReplacedByOneWithAllItsFields() throws IOException {
        Path report = Files.copy(RELEASED.resolve("report.json"), folder.resolve("report.json"));
        JsonNode released = new ObjectMapper().readTree(report.toFile());
        Outcome run = onModel(
                "run",
                file("facts.cube"),
                "--param=channel=web",
                "--param=out=target",
                "--format=json",
                "--report=" + report);
        assertThat(run.output()).as(run.errors()).isEqualTo(Files.readString(RELEASED.resolve("facts.json")));
        JsonNode today = new ObjectMapper().readTree(report.toFile());
        assertHasShape("report", today, released);
        assertThat(today.get("started")).isNotEqualTo(released.get("started"));
        for (String field : List.of("primecube_report", "command", "status", "exit_status", "rows_written")) {
            assertThat(today.get(field)).isEqualTo(released.get(field));
        }
    }

    @Test
    void theReportOfAFailureHasAllItsFields() throws IOException {
        Path report = folder.resolve("failed.json");
        onModel("run", "-e", "Sales |", "--report=" + report);
        JsonNode released =
                new ObjectMapper().readTree(RELEASED.resolve("failed.json").toFile());
        JsonNode today = new ObjectMapper().readTree(report.toFile());
        assertHasShape("report", today, released);
        assertThat(today.get("status")).isEqualTo(released.get("status"));
        assertThat(today.get("exit_status")).isEqualTo(released.get("exit_status"));
    }

    @Test
    void theDraftedModelRuns() throws IOException {
        assertThat(CLI.execute("run", file("drafted.yaml"), "-e", "Sales | by Catalogue.Class", "--format=csv"))
                .isEqualTo(Outcome.success(Files.readString(RELEASED.resolve("drafted.csv"))));
    }

    /** The help shows that a flag is there, but not the words that it takes. */
    @Test
    void theFlagsTakeTheWordsThatTheyTook() {
        for (String flag : List.of(
                "--format=table",
                "--format=csv",
                "--format=json",
                "--engine=spark",
                "--engine=reference",
                "--unknown-members=error",
                "--unknown-members=warn")) {
            // The script is read after the flags, and before Spark starts.
            assertThat(onModel("run", file("absent.cube"), flag).errors())
                    .as(flag)
                    .contains("absent.cube")
                    .doesNotContain("--help");
        }
    }

    /** A setting that is no longer read would take any value. */
    @Test
    void theSettingsAreStillRead() throws IOException {
        CLI.spark().sql("select 7 as target").createOrReplaceTempView("targets");
        List<String> settings = Files.readAllLines(RELEASED.resolve("settings.txt"));
        assertThat(settings).isNotEmpty();
        try {
            for (String setting : settings) {
                String[] parts = setting.split("=", 2);
                CLI.spark().conf().set(parts[0], "nonsense");
                assertThat(onModel("run", "-e", "Targets | by all").errors()).contains(parts[0] + " must be");
                CLI.spark().conf().set(parts[0], parts[1]);
            }
            assertThat(onModel("run", "-e", "Targets | by all", "--format=csv").output())
                    .isEqualToNormalizingNewlines("target\n7\n");
        } finally {
            settings.forEach(setting -> CLI.spark().conf().unset(setting.split("=", 2)[0]));
        }
    }

    private static void assertHasShape(String path, JsonNode today, JsonNode released) {
        assertThat(today.getNodeType()).as(path).isEqualTo(released.getNodeType());
        assertThat(today.isIntegralNumber()).as(path).isEqualTo(released.isIntegralNumber());
        released.fieldNames()
                .forEachRemaining(field -> assertHasShape(path + "." + field, today.path(field), released.get(field)));
        for (int index = 0; released.isArray() && index < released.size(); index++) {
            assertHasShape(path + "[" + index + "]", today.path(index), released.get(index));
        }
    }

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private Outcome onModel(String command, String... arguments) {
        return CLI.execute(
                Stream.concat(Stream.of(command, file("model.yaml"), "--param=SHOPS=shops.txt"), Stream.of(arguments))
                        .toArray(String[]::new));
    }
}
