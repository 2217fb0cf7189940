package org.primecube.io.scan;

import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** Does for our own readers what Spark's do: counts the input of a task, and ends it when it is cancelled. */
public final class Progress {
    private final @Nullable TaskContext task = TaskContext.get();

    public Progress(Split split) {
        if (task != null) {
            task.taskMetrics().inputMetrics().incBytesRead(split.end() - split.start());
        }
    }

    public void row() {
        if (task != null) {
            task.taskMetrics().inputMetrics().incRecordsRead(1);
            task.killTaskIfInterrupted();
        }
    }
}
