package org.primecube.shell;

import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Lets another thread stop the work of the shell's thread. It cancels Spark's jobs, and goes on doing so, since the work may
 * be between two of them. Only a second request interrupts the thread itself, for work that is stuck outside Spark.
 */
final class Cancellation implements AutoCloseable {
    private static final long PERIOD_MILLISECONDS = 50;

    private final SparkContext context;
    private final Thread worker = Thread.currentThread();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "primecube-cancellation");
        thread.setDaemon(true);
        return thread;
    });
    private boolean working;
    private boolean requested;
    private @Nullable Future<?> cancelling;

    Cancellation(SparkContext context) {
        this.context = context;
    }

    synchronized void begin(String description) {
        context.setJobDescription(description);
        context.setInterruptOnCancel(true);
        working = true;
        requested = false;
    }

    synchronized void request() {
        if (working && requested) {
            worker.interrupt();
        } else if (working) {
            requested = true;
            cancelling = timer.scheduleWithFixedDelay(this::cancelJobs, 0, PERIOD_MILLISECONDS, TimeUnit.MILLISECONDS);
        }
    }

    synchronized boolean isRequested() {
        return requested;
    }

    /** Called by the shell's thread. Jobs that failed or interrupted work has left behind go too. */
    synchronized void end() {
        if (cancelling != null) {
            cancelling.cancel(false);
            cancelling = null;
        }
        working = false;
        if (Thread.interrupted() || requested) {
            context.cancelAllJobs();
        }
    }

    /** All jobs and not a group's: Spark runs broadcasts in groups of their own. */
    private synchronized void cancelJobs() {
        if (working && requested) {
            context.cancelAllJobs();
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
