package org.primecube.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.primecube.cli.console.Streams;

/**
 * Has a command's failure told where the command cannot throw it: when a signal or Spark ends the process, and when a fatal error kills
 * one of Spark's own threads, for which the command would wait for ever.
 */
final class ExitGuard implements AutoCloseable {
    /** At 0, a task's fatal error fails its job. By default it ends the executor's process, which in local mode is this one. */
    private static final String FATAL_ERROR_DEPTH = "spark.executor.killOnFatalError.depth";

    /** Java runs each signal's handler on a thread of this name, and exits with 128 plus the signal's number. */
    private static final Map<String, Integer> SIGNALS =
            Map.of("SIGHUP handler", 129, "SIGINT handler", 130, "SIGTERM handler", 143);

    private static final int TRIES = 20;
    private static final Duration PAUSE = Duration.ofMillis(250);

    /** Where a failure is told. */
    interface Listener {
        void failed(Failure failure) throws IOException;
    }

    private final Streams streams;
    private final Listener report;
    private final Thread hook = new Thread(() -> tell(null), "primecube-exit");
    private final Thread.@Nullable UncaughtExceptionHandler earlier = Thread.getDefaultUncaughtExceptionHandler();
    private boolean printed;
    private boolean told;
    private boolean closed;

    ExitGuard(Streams streams, Listener report) {
        this.streams = streams;
        this.report = report;
        Runtime.getRuntime().addShutdownHook(hook);
        Thread.setDefaultUncaughtExceptionHandler(this::uncaught);
    }

    /** The Spark settings that leave a local task's lack of memory to the command, given the user's own. */
    static Map<String, String> settings(Map<String, String> given) {
        boolean local = given.getOrDefault("spark.master", "local").matches("local(\\[.*])?");
        return local && !given.containsKey(FATAL_ERROR_DEPTH) ? Map.of(FATAL_ERROR_DEPTH, "0") : Map.of();
    }

    private void uncaught(Thread thread, Throwable fault) {
        if (fault instanceof VirtualMachineError) {
            if (tell(fault)) {
                // Not on this thread, which Spark's own shutdown may wait for.
                new Thread(() -> System.exit(1), "primecube-fatal").start();
            }
        } else if (earlier != null) {
            earlier.uncaughtException(thread, fault);
        } else {
            streams.errors().print("Exception in thread \"" + thread.getName() + "\" ");
            fault.printStackTrace(streams.errors());
        }
    }

    /** Whether this was the first cause. The heap may be full until the tasks that filled it have failed too. */
    private synchronized boolean tell(@Nullable Throwable fault) {
        if (told || closed) {
            return false;
        }
        told = true;
        for (int tries = 0; tries < TRIES; tries++) {
            try {
                Failure failure = fault == null ? causeOfExit() : Failure.of(fault);
                if (!printed) {
                    streams.error(failure.message());
                    printed = true;
                }
                report.failed(failure);
                break;
            } catch (OutOfMemoryError again) {
                LockSupport.parkNanos(PAUSE.toNanos());
            } catch (IOException | RuntimeException | LinkageError e) {
                streams.warn("cannot write the report: " + e);
                break;
            }
        }
        return true;
    }

    private static Failure causeOfExit() {
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            Integer status = SIGNALS.get(thread.getName());
            if (status != null) {
                return new Failure(status, "stopped by " + thread.getName().replace(" handler", "") + ".");
            }
        }
        return new Failure(
                1,
                "Spark ended the process. Exit status 52 means that it ran out of memory. Add --verbose for the details.");
    }

    /** Does not return while the process is ending: what the command throws then, that Spark has stopped, would hide the cause. */
    @Override
    public void close() {
        boolean ending;
        synchronized (this) {
            try {
                ending = told || !Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException shuttingDown) {
                ending = true;
            }
            closed = !ending;
        }
        // YARN interrupts the command's thread when it ends the application.
        while (ending && !Thread.currentThread().isInterrupted()) {
            LockSupport.park(this);
        }
        Thread.setDefaultUncaughtExceptionHandler(earlier);
    }
}
