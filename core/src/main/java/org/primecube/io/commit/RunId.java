package org.primecube.io.commit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names one write, so that another on the same machine can ask the operating system whether it is still going on.
 *
 * @param machine stands for all the processes that can see each other: those of one user, in one container, since one boot
 * @param started tells the process from a later one with the same id
 * @param unique tells the write from all others
 */
public record RunId(String machine, long process, long started, String unique) {
    enum Life {
        ALIVE,
        DEAD,
        /** It runs, or ran, on another machine. */
        UNKNOWN
    }

    private static final Pattern TEXT = Pattern.compile("([0-9a-f]{12})-(\\d{1,18})-(\\d{1,18})-([0-9a-f]{13,})");
    private static final boolean LINUX = Files.exists(Path.of("/proc/self/stat"));
    private static final String MACHINE = digest(describeMachine());
    /** Tells two loadings of this class in one process apart. */
    private static final String LOADING = digest(UUID.randomUUID().toString());

    private static final AtomicLong WRITES = new AtomicLong();
    private static final Set<RunId> GOING_ON = ConcurrentHashMap.newKeySet();

    public static RunId begin() {
        long process = ProcessHandle.current().pid();
        RunId run = new RunId(
                MACHINE, process, startOf(process).orElse(0L), LOADING + Long.toHexString(WRITES.getAndIncrement()));
        GOING_ON.add(run);
        return run;
    }

    static Optional<RunId> parse(String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches()
                ? Optional.of(new RunId(
                        parts.group(1), Long.parseLong(parts.group(2)), Long.parseLong(parts.group(3)), parts.group(4)))
                : Optional.empty();
    }

    public void end() {
        GOING_ON.remove(this);
    }

    Life life() {
        if (unique.startsWith(LOADING)) {
            return GOING_ON.contains(this) ? Life.ALIVE : Life.DEAD;
        }
        if (!machine.equals(MACHINE) || started == 0) {
            return Life.UNKNOWN;
        }
        return startOf(process).equals(Optional.of(started)) ? Life.ALIVE : Life.DEAD;
    }

    @Override
    public String toString() {
        return machine + "-" + process + "-" + started + "-" + unique;
    }

    /**
     * When a live process started. On Linux this reads /proc, since Java takes a zombie for a live process, and its start times move when
     * the clock is set.
     */
    private static Optional<Long> startOf(long process) {
        if (!LINUX) {
            return ProcessHandle.of(process)
                    .flatMap(handle -> handle.info().startInstant())
                    .map(start -> start.toEpochMilli());
        }
        try {
            String status = Files.readString(Path.of("/proc/" + process + "/stat"), ISO_8859_1);
            // After the command's name: the state, and as the twentieth field the start, in ticks since boot.
            String[] fields = status.substring(status.lastIndexOf(')') + 2).split(" ", -1);
            return fields[0].equals("Z") ? Optional.empty() : Optional.of(Long.parseLong(fields[19]) + 1);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static String describeMachine() {
        try {
            return System.getProperty("user.name")
                    + (LINUX
                            ? Files.readString(Path.of("/proc/sys/kernel/hostname"))
                                    + Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
                                    + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
                            : InetAddress.getLocalHost());
        } catch (IOException e) {
            // Then no other process takes this one for its neighbour.
            return UUID.randomUUID().toString();
        }
    }

    private static String digest(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString().substring(24);
    }
}
