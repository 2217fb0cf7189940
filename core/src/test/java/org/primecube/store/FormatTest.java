package org.primecube.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store that the first release built, with every kind of state in it, must be read by every later one. */
class FormatTest {
    /** Git does not keep the times that the sources had. */
    private static final FileTime BUILT_FROM = FileTime.from(Instant.parse("2024-01-01T00:00:00Z"));

    private static Depot released(String name, Path folder) throws IOException {
        FileUtils.copyDirectory(Path.of("src/test/resources/stores", name).toFile(), folder.toFile());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(path -> path.toString().matches(".*\\.(csv|parquet)"))
                    .toList()) {
                Files.setLastModifiedTime(file, BUILT_FROM);
            }
        }
        return new Depot(folder, "file");
    }

    /** The first release stored NaN as a sum, a float as its binary value, and the partition 0.5 as 0.05. */
    @ParameterizedTest
    @ValueSource(strings = {"Gaps", "Floats", "Rates"})
    void whatTheFirstReleaseMisreadIsBuiltAgain(String cube, @TempDir Path folder) throws IOException {
        Depot depot = released("format-1-typed", folder);
        depot.assertRight(cube + " | by all");
        assertThat(depot.warnings).singleElement().asString().contains("aggregates of " + cube, "now read otherwise");
    }

    @Test
    void typedFilesThatItReadRightlyAreServedBesideColumnsThatItLeftOut(@TempDir Path folder) throws IOException {
        Depot depot = released("format-1-typed", folder);
        assertThat(depot.explain("Sales | by Shop")).contains("read aggregate shops");
        depot.assertRight("Sales | by Shop");
        depot.assertRight("Sales | by Kind");
        assertThat(depot.warnings).isEmpty();
        assertThat(depot.build())
                .extracting(built -> built.cube() + " " + built.filesRead())
                .containsExactly("Sales 0", "Gaps 1", "Floats 1", "Rates 1");
        assertThat(depot.explain("Gaps | by all")).contains("read aggregate shops");
    }

    @Test
    void format1IsServedAndMergesWithNewFacts(@TempDir Path folder) throws IOException {
        Depot depot = released("format-1", folder);
        String script = "Sales | by Shop.City, Route.Mode, Time.Year | totals";
        assertThat(depot.explain(script)).contains("read aggregate yearly").doesNotContain("scan Sales");
        depot.assertRight(script);

        FileUtils.copyDirectory(
                folder.resolve("sales/load=1").toFile(),
                folder.resolve("sales/load=4").toFile());
        depot.assertRight(script);
        assertThat(depot.build()).allMatch(built -> built.filesRead() == 1);
        assertThat(depot.warnings).isEmpty();
    }
}
