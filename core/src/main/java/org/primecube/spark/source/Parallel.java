package org.primecube.spark.source;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs small Spark jobs side by side. The threads are new, so they inherit the caller's job group and active session. */
public final class Parallel {
    private static final int MOST_THREADS = 8;

    private Parallel() {}

    /** Runs the tasks, and throws the fault of the first in the list that has one, so that the message is the same in every run. */
    public static void run(List<Runnable> tasks) {
        if (tasks.size() <= 1) {
            tasks.forEach(Runnable::run);
        } else {
            beside(tasks, () -> {});
        }
    }

    /** As {@link #run}, while the caller's own thread runs {@code own}. */
    public static void beside(List<Runnable> tasks, Runnable own) {
        if (tasks.isEmpty()) {
            own.run();
            return;
        }
        ExecutorService threads = Executors.newFixedThreadPool(Math.min(tasks.size(), MOST_THREADS));
        try {
            List<? extends Future<?>> started =
                    tasks.stream().map(threads::submit).toList();
            own.run();
            for (Future<?> task : started) {
                task.get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        } finally {
            threads.shutdownNow();
        }
    }
}
