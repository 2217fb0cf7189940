package org.primecube.io.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.save;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.io.WatchedFileSystem;
import org.primecube.io.sink.Writes;

/** The steps by which a result is replaced, with plain files for results. */
class StagingTest {
    private static final Configuration CONFIGURATION = new Configuration();

    @TempDir
    Path folder;

    /** Both the write and the first run that clears up after it are stopped, at every pair of changes. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void leavesTheOldResultOrTheNewWhereverItStops(boolean partial) throws IOException {
        List<String> old = List.of("p=1/a old", "p=1/b old", "p=2/a old", "p=2/b old");
        List<String> fresh = new ArrayList<>(partial ? old.subList(0, 2) : List.of());
        fresh.addAll(List.of("p=2/c new", "p=2/d new", "p=3/c new", "p=3/d new"));
        List<String> places = partial ? List.of("p=2", "p=3") : List.of(CommitProtocol.WHOLE);
        boolean finished = false;
        for (int changes = 0; !finished; changes++) {
            boolean cleared = false;
            for (int further = 0; !cleared; further += 2) {
                Path out = folder.resolve(changes + "-" + further + "/out");
                for (String file : old) {
                    save(out.resolve(file.substring(0, 5)), "old");
                }
                FileSystem first = stopping(changes);
                finished = runs(() -> replace(first, out, places, "new", "p=2/c", "p=2/d", "p=3/c", "p=3/d"));
                FileSystem second = stopping(further);
                cleared = runs(() -> begin(second, out).close());
                begin(stopping(Integer.MAX_VALUE), out).close();
                assertThat(contents(out)).as(out.toString()).isIn(finished ? List.of(fresh) : List.of(old, fresh));
                assertThat(out.getParent().toFile().list()).containsExactly("out");
            }
        }
    }

    @Test
    void runsAtOnceAllSucceedAndLeaveOneWholeResult() throws Exception {
        Path out = folder.resolve("out");
        ExecutorService threads = Executors.newFixedThreadPool(4);
        List<Callable<Boolean>> writes = IntStream.range(0, 16)
                .<Callable<Boolean>>mapToObj(run -> () -> {
                    replace(stopping(Integer.MAX_VALUE), out, List.of("p=1", "p=2"), "" + run, "p=1/a", "p=2/a");
                    return true;
                })
                .toList();
        for (Future<Boolean> write : threads.invokeAll(writes)) {
            write.get();
        }
        threads.shutdown();
        String last = Files.readString(out.resolve("p=1/a"));
        assertThat(contents(out)).containsExactly("p=1/a " + last, "p=2/a " + last);
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    void leavesALiveRunAlone() throws IOException {
        FileSystem system = stopping(Integer.MAX_VALUE);
        Path out = folder.resolve("out");
        try (Staging slow = begin(system, out)) {
            save(Path.of(slow.output().toUri().getPath(), "a"), "slow");
            age(folder.resolve(".out.primecube-" + slow.run()));
            replace(system, out, List.of(CommitProtocol.WHOLE), "quick", "b");
            slow.inTurn(() -> slow.swap().replace(slow.output(), List.of(CommitProtocol.WHOLE)));
        }
        assertThat(contents(out)).containsExactly("a slow");
    }

    @Test
    void clearsUpAfterARunOnAnotherMachineOnceItIsSilent() throws IOException {
        Path theirs = folder.resolve(".out.primecube-000000000000-1-1-0000000000000");
        save(theirs.resolve("claim"), "");
        age(theirs);
        save(theirs.resolve("beat"), "");
        begin(stopping(Integer.MAX_VALUE), folder.resolve("out")).close();
        assertThat(theirs.resolve("claim")).exists();
        age(theirs);
        begin(stopping(Integer.MAX_VALUE), folder.resolve("out")).close();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aRunThatWasTakenForDeadPublishesNothing() throws IOException {
        try (Staging staging = begin(stopping(Integer.MAX_VALUE), folder.resolve("out"))) {
            Files.delete(folder.resolve(".out.primecube-" + staging.run() + "/claim"));
            assertThatThrownBy(() -> staging.inTurn(() -> save(folder.resolve("out"), "half")))
                    .hasMessageContaining("for dead");
        }
        assertThat(folder).isEmptyDirectory();
    }

    private static void age(Path staging) throws IOException {
        for (File file : staging.toFile().listFiles()) {
            Files.setLastModifiedTime(file.toPath(), FileTime.from(Instant.now().minus(Duration.ofHours(1))));
        }
    }

    private static boolean runs(Staging.Change write) {
        try {
            write.make();
            return true;
        } catch (IOException e) {
            assertThat(e).hasMessage("stopped");
            return false;
        }
    }

    /** A disk that takes so many changes, and none after them. */
    private static FileSystem stopping(int changes) throws IOException {
        AtomicInteger left = new AtomicInteger(changes);
        FileSystem system = new WatchedFileSystem(change -> {
            if (left.decrementAndGet() < 0) {
                throw new IOException("stopped");
            }
        });
        system.initialize(URI.create("watched:///"), CONFIGURATION);
        return system;
    }

    private static Staging begin(FileSystem system, Path out) throws IOException {
        return Staging.begin(system, new org.apache.hadoop.fs.Path("watched://" + out), Staging.Repair.NONE);
    }

    private static void replace(FileSystem system, Path out, List<String> places, String text, String... files)
            throws IOException {
        try (Staging staging = begin(system, out)) {
            for (String file : files) {
                save(Path.of(staging.output().toUri().getPath(), file), text);
            }
            staging.inTurn(() -> staging.swap().replace(staging.output(), places));
        }
    }

    private static List<String> contents(Path out) throws IOException {
        List<String> contents = new ArrayList<>();
        for (Path file : Writes.parts(out)) {
            contents.add(out.relativize(file) + " " + Files.readString(file));
        }
        return contents;
    }
}
