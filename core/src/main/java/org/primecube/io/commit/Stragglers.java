package org.primecube.io.commit;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.slf4j.LoggerFactory;

/** Waits for the running tasks of one write. Spark reports a failed job before its other tasks have stopped, and those may still create files. */
public final class Stragglers extends SparkListener {
    private static final String PROPERTY = "primecube.write";
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    public interface Jobs {
        void run() throws IOException;
    }

    private final String run;
    private final Set<Integer> stages = new HashSet<>();
    private final Set<Long> tasks = new HashSet<>();

    private Stragglers(RunId run) {
        this.run = run.toString();
    }

    /** Runs the jobs. If they fail, it waits a while for their tasks to end before it passes the failure on. */
    public static void awaitedAfter(SparkContext context, RunId run, Jobs jobs) throws IOException {
        Stragglers stragglers = new Stragglers(run);
        boolean done = false;
        context.addSparkListener(stragglers);
        context.setLocalProperty(PROPERTY, stragglers.run);
        try {
            jobs.run();
            done = true;
        } finally {
            context.setLocalProperty(PROPERTY, null);
            if (!done && !context.isStopped()) {
                stragglers.await(context);
            }
            context.removeSparkListener(stragglers);
        }
    }

    private void await(SparkContext context) {
        try {
            context.listenerBus().waitUntilEmpty(PATIENCE.toMillis());
            awaitTasks();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (TimeoutException e) {
            LoggerFactory.getLogger(Stragglers.class).warn("A failed write's tasks may leave a hidden folder", e);
        }
    }

    private synchronized void awaitTasks() throws InterruptedException, TimeoutException {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (!tasks.isEmpty()) {
            long left = end - System.nanoTime();
            if (left <= 0) {
                throw new TimeoutException(tasks.size() + " tasks are still running");
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    @Override
    public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
        if (event.properties() != null && run.equals(event.properties().getProperty(PROPERTY))) {
            stages.add(event.stageInfo().stageId());
        }
    }

    @Override
    public synchronized void onTaskStart(SparkListenerTaskStart event) {
        if (stages.contains(event.stageId())) {
            tasks.add(event.taskInfo().taskId());
        }
    }

    @Override
    public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
        tasks.remove(event.taskInfo().taskId());
        notifyAll();
    }
}
