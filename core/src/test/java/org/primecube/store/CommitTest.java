package org.primecube.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.DefinitionException;
import org.primecube.conformance.Answers;

/** Builds that are killed or run at once, and stores that are damaged. */
class CommitTest {
    private static final String SCRIPT = "Sales | by Shop.Country, Time.Year";

    @TempDir
    Path folder;

    private Depot depot;

    @BeforeEach
    void build() {
        depot = Depot.create(folder.resolve("a [b] {c}*%20é"), "file");
        depot.edit("model.yaml", model -> model.replaceAll(" +monthly.*\n", ""));
        depot.facts("a.parquet", 1);
        depot.build();
    }

    private void age() throws IOException {
        FileTime old = FileTime.from(Instant.now().minus(Manifests.GRACE).minusSeconds(60));
        for (Path file : depot.stored("")) {
            Files.setLastModifiedTime(file, old);
        }
    }

    /** The rename is a build's one visible step, so all that a kill can leave is data files and a draft. */
    @Test
    void aBuildKilledBeforeItsCommitChangesNoAnswerAndIsClearedUp() throws IOException {
        depot.facts("b.parquet", 2);
        depot.build();
        Path manifest = depot.stored("manifest").get(1);
        Path draft = Files.move(manifest, manifest.resolveSibling("draft-" + new java.util.UUID(0, 0)));
        Files.writeString(draft, Files.readString(draft).substring(0, 100));
        depot.assertRight(SCRIPT);
        assertThat(depot.warnings).isEmpty();

        assertThat(depot.build()).allMatch(built -> built.filesRead() == 1);
        assertThat(depot.stored("data-")).hasSize(3);
        Path foreign = Files.writeString(draft.resolveSibling("notes.txt"), "mine");
        age();
        depot.build();
        assertThat(depot.stored("data-")).hasSize(2);
        assertThat(depot.stored("manifest")).hasSize(1);
        assertThat(draft).doesNotExist();
        assertThat(foreign).exists();
        depot.assertRight(SCRIPT);
        assertThat(depot.warnings).isEmpty();
    }

    @Test
    void twoBuildsAndQueriesRunAtOnce() {
        depot.facts("b.parquet", 2);
        List<List<String>> expected = depot.answerFromFacts(SCRIPT);
        CompletableFuture<Void> builds = CompletableFuture.allOf(Stream.generate(
                        () -> CompletableFuture.runAsync(depot::build, work -> new Thread(work).start()))
                .limit(2)
                .toArray(CompletableFuture<?>[]::new));
        do {
            assertThat(depot.answer(SCRIPT)).isEqualTo(expected);
        } while (!builds.isDone());
        builds.join();
        assertThat(depot.explain(SCRIPT)).contains("read aggregate").doesNotContain("scan Sales");
        assertThat(depot.answer(SCRIPT)).isEqualTo(expected);
        assertThat(depot.warnings).isEmpty();
    }

    @Test
    void aPlanOutlastsTheBuildThatReplacesItsFiles() {
        List<List<String>> expected = depot.answerFromFacts(SCRIPT);
        assertThat(depot.<List<List<String>>>with(depot.model(), engine -> {
                    var planned = Depot.result(engine, SCRIPT);
                    depot.facts("a.parquet", 2);
                    depot.build();
                    return Answers.of(planned);
                }))
                .isEqualTo(expected);
    }

    private void assertPassedOverAndMended(String reason) {
        depot.warnings.clear();
        depot.assertRight(SCRIPT);
        assertThat(depot.warnings).singleElement().asString().contains(reason, "primecube build");
        depot.build();
        assertThat(depot.explain(SCRIPT)).contains("read aggregate");
    }

    @Test
    void aDamagedStoreIsPassedOverAndBuiltAfresh() throws IOException {
        Path piece = depot.stored("part-").get(0);
        byte[] bytes = Files.readAllBytes(piece);
        bytes[20]++;
        Files.write(piece, bytes);
        assertPassedOverAndMended("is damaged");

        for (Path data : depot.stored("data-")) {
            FileUtils.deleteDirectory(data.toFile());
        }
        assertPassedOverAndMended("is missing");

        Path manifest = depot.stored("manifest").get(2);
        Files.writeString(manifest, Files.readString(manifest).replace("\"number\" : 0", "\"number\" : 1"));
        assertPassedOverAndMended("is damaged");
    }

    @Test
    void aNewerStoreIsPassedOverAndLeftAlone() throws IOException {
        Path manifest = depot.stored("manifest").get(0);
        Files.writeString(manifest, "{\"format\": 2}");
        depot.assertRight(SCRIPT);
        assertThat(depot.warnings).singleElement().asString().contains("format 2");
        assertThatThrownBy(depot::build).isInstanceOf(DefinitionException.class).hasMessageContaining("format 2");
        assertThat(depot.stored("manifest")).containsExactly(manifest);
    }
}
