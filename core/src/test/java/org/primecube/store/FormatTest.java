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

/** A store that the first release built, with every kind of state in it, must be read by every later one. */
class FormatTest {
    /** Git does not keep the times that the sources had. */
    private static final FileTime BUILT_FROM = FileTime.from(Instant.parse("2024-01-01T00:00:00Z"));

    @Test
    void format1IsServedAndMergesWithNewFacts(@TempDir Path folder) throws IOException {
        FileUtils.copyDirectory(Path.of("src/test/resources/stores/format-1").toFile(), folder.toFile());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".csv")).toList()) {
                Files.setLastModifiedTime(file, BUILT_FROM);
            }
        }
        Depot depot = new Depot(folder, "file");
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
