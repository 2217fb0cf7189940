package org.primecube.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** What Spark is doing, in one line. */
final class RunningStages extends SparkListener {
    private static final int BAR = 20;

    private record Tasks(int done, int all) {
        Tasks plus(Tasks other) {
            return new Tasks(done + other.done, all + other.all);
        }
    }

    private final Map<Integer, Tasks> stages = new HashMap<>();
    private String description = "";

    @Override
    public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
        stages.put(event.stageInfo().stageId(), new Tasks(0, event.stageInfo().numTasks()));
        Properties properties = event.properties();
        description = properties == null ? "" : properties.getProperty("spark.job.description", "");
    }

    @Override
    public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
        if (event.taskInfo().successful()) {
            stages.computeIfPresent(event.stageId(), (stage, tasks) -> tasks.plus(new Tasks(1, 0)));
        }
    }

    @Override
    public synchronized void onStageCompleted(SparkListenerStageCompleted event) {
        stages.remove(event.stageInfo().stageId());
    }

    synchronized String summary() {
        Tasks tasks = stages.values().stream().reduce(new Tasks(0, 0), Tasks::plus);
        if (tasks.all() == 0) {
            return "working";
        }
        // A task that is run twice is counted twice.
        int done = Math.min(tasks.done(), tasks.all());
        int filled = (int) ((long) BAR * done / tasks.all());
        return "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + done + "/" + tasks.all() + " tasks  "
                + description;
    }
}
