package org.primecube.io;

import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** Does for our own readers what Spark's do: counts the input of a task, and ends it when it is cancelled. */
final class Progress {
    private final @Nullable TaskContext task = TaskContext.get();

    Progress(Piece piece) {
        if (task != null) {
            task.taskMetrics().inputMetrics().incBytesRead(piece.end() - piece.start());
        }
    }

    void row() {
        if (task != null) {
            task.taskMetrics().inputMetrics().incRecordsRead(1);
            task.killTaskIfInterrupted();
        }
    }
}
