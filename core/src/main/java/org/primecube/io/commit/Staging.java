package org.primecube.io.commit;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.primecube.io.Locations;
import org.slf4j.LoggerFactory;

/**
 * A hidden folder beside a result, in which one run makes the next.
 *
 * <pre>
 * out/.monthly.primecube-RUN/claim    gone if another run took this one for dead, and then this one must not publish
 *                           /beat     written again and again while the run lives
 *                           /turn     there while the run changes the result, or asks to
 *                           /new      the next result; {@link CommitProtocol} has further files here
 * </pre>
 *
 * Runs take turns as in Burns's algorithm: each raises its flag, and goes on only if it then sees no other live run's. That needs no atomic
 * operation of the file system, and a dead run's flag blocks nobody.
 */
public final class Staging implements Closeable {
    /** A change to the result. */
    public interface Change {
        void make() throws IOException;
    }

    /** Undoes what a run left unfinished outside its folder. */
    public interface Repair {
        Repair NONE = run -> {};

        void after(RunId run) throws IOException;
    }

    private static final Duration BEAT = Duration.ofSeconds(10);
    /** A run on another machine is dead when it has been silent for so long. */
    private static final Duration SILENCE = Duration.ofMinutes(5);

    private static final String CLAIM = "claim";
    private static final String TURN = "turn";

    private final FileSystem system;
    private final Path target;
    private final Repair repair;
    private final RunId run = RunId.begin();
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor(beats -> {
        Thread thread = new Thread(beats, "primecube-write");
        thread.setDaemon(true);
        return thread;
    });

    private Staging(FileSystem system, Path target, Repair repair) {
        this.system = system;
        this.target = target;
        this.repair = repair;
    }

    /** Claims a new folder, and clears up after dead runs. */
    public static Staging begin(FileSystem system, Path target, Repair repair) throws IOException {
        Staging staging = new Staging(system, target, repair);
        try {
            staging.claim();
            return staging;
        } catch (IOException | RuntimeException e) {
            try (staging) {
                throw e;
            }
        }
    }

    /** Whether a run, live or dead, may have the target half replaced. */
    public static boolean isInUse(FileSystem system, Path target) throws IOException {
        for (RunId run : runs(system, target)) {
            if (system.exists(Locations.child(folder(target, run), TURN))) {
                return true;
            }
        }
        return false;
    }

    public RunId run() {
        return run;
    }

    /** A path that is not there yet, for the new result. */
    public Path output() {
        return file(run, "new");
    }

    /** A path that is not there yet, for what is not part of the result. */
    public Path scratch() {
        return file(run, "work");
    }

    public CommitProtocol swap() {
        return swap(run);
    }

    /** Makes a change while no other run does, to a result that no dead run has left half replaced. */
    public void inTurn(Change change) throws IOException {
        awaitTurn();
        if (!system.exists(file(run, CLAIM))) {
            throw new IOException("another run took this one for dead, since it was silent for " + SILENCE.toMinutes()
                    + " minutes. Run it again.");
        }
        for (RunId other : others()) {
            if (isDead(other)) {
                clear(other);
            }
        }
        change.make();
        // After a failure the turn is kept, until close has put the old result back.
        system.delete(file(run, TURN), false);
    }

    @Override
    public void close() throws IOException {
        // A cancelled run clears up too, and HDFS does nothing for an interrupted thread.
        boolean interrupted = Thread.interrupted();
        try {
            synchronized (this) {
                heart.shutdown();
            }
            clear(run);
        } finally {
            run.end();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void claim() throws IOException {
        system.create(file(run, CLAIM)).close();
        heart.scheduleWithFixedDelay(this::beat, BEAT.toSeconds(), BEAT.toSeconds(), TimeUnit.SECONDS);
        if (!others().isEmpty()) {
            inTurn(() -> {});
        }
    }

    private synchronized void beat() {
        try {
            if (!heart.isShutdown()) {
                system.create(file(run, "beat")).close();
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Staging.class).warn("Cannot show that the write to {} is alive", target, e);
        }
    }

    private void awaitTurn() throws IOException {
        for (int pause = 50; !takeTurn(); pause = Math.min(2 * pause, 2000)) {
            system.delete(file(run, TURN), false);
            try {
                Thread.sleep(ThreadLocalRandom.current().nextInt(pause));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while another run was replacing it");
            }
        }
    }

    private boolean takeTurn() throws IOException {
        system.create(file(run, TURN)).close();
        for (RunId other : others()) {
            if (system.exists(file(other, TURN)) && !isDead(other)) {
                if (isSilent(other)) {
                    throw new IOException("process " + other.process()
                            + " has stalled while replacing it. End that process, and run this again.");
                }
                return false;
            }
        }
        return true;
    }

    private boolean isDead(RunId other) throws IOException {
        RunId.Life life = other.life();
        return life == RunId.Life.UNKNOWN ? isSilent(other) : life == RunId.Life.DEAD;
    }

    /** Whether a run has stopped writing its heartbeat. Both times are the file system's, so the machines' clocks need not agree. */
    private boolean isSilent(RunId other) throws IOException {
        long now = system.getFileStatus(file(run, TURN)).getModificationTime();
        try {
            Path folder = folder(target, other);
            long last = Arrays.stream(system.listStatus(folder))
                    .filter(FileStatus::isFile)
                    .mapToLong(FileStatus::getModificationTime)
                    .max()
                    .orElse(system.getFileStatus(folder).getModificationTime());
            return now - last > SILENCE.toMillis();
        } catch (FileNotFoundException e) {
            return false;
        }
    }

    private void clear(RunId ended) throws IOException {
        system.delete(file(ended, CLAIM), false);
        swap(ended).undo();
        repair.after(ended);
        system.delete(folder(target, ended), true);
    }

    private CommitProtocol swap(RunId of) {
        return new CommitProtocol(system, target, folder(target, of));
    }

    private List<RunId> others() throws IOException {
        return runs(system, target).stream().filter(other -> !other.equals(run)).toList();
    }

    private Path file(RunId of, String name) {
        return Locations.child(folder(target, of), name);
    }

    private static List<RunId> runs(FileSystem system, Path target) throws IOException {
        String prefix = prefix(target);
        List<RunId> runs = new ArrayList<>();
        for (FileStatus folder :
                system.listStatus(target.getParent(), path -> path.getName().startsWith(prefix))) {
            RunId.parse(folder.getPath().getName().substring(prefix.length())).ifPresent(runs::add);
        }
        return runs;
    }

    private static Path folder(Path target, RunId run) {
        return Locations.child(target.getParent(), prefix(target) + run);
    }

    private static String prefix(Path target) {
        return "." + target.getName() + ".primecube-";
    }
}
