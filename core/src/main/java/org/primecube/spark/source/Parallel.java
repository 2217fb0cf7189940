package org.primecube.spark.source;

import java.io.IOException;
import java.util.List;
import org.primecube.io.Concurrently;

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
        try {
            Concurrently.map(
                    tasks,
                    task -> {
                        task.run();
                        return task;
                    },
                    MOST_THREADS,
                    own);
        } catch (IOException e) {
            // Spark throws checked exceptions that it does not declare.
            throw new IllegalStateException(e);
        }
    }
}
