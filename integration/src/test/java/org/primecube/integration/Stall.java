package org.primecube.integration;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Holds one executor still in the middle of a scan, so that the job cannot end before the test has killed it. That is the first executor to
 * start a second task of a wide stage, and so one that has output to lose. It makes a link to its process id.
 */
public final class Stall implements SparkPlugin, ExecutorPlugin {
    static final String LINK = "spark.stall.link";
    static final int WIDE = 8;

    private final Set<Integer> stages = ConcurrentHashMap.newKeySet();
    private Path link;

    @Override
    public DriverPlugin driverPlugin() {
        return null;
    }

    @Override
    public ExecutorPlugin executorPlugin() {
        return this;
    }

    @Override
    public void init(PluginContext context, Map<String, String> extra) {
        link = Path.of(context.conf().get(LINK));
    }

    @Override
    public void onTaskStart() {
        TaskContext task = TaskContext.get();
        if (task.numPartitions() >= WIDE && !stages.add(task.stageId()) && isFirst()) {
            while (true) {
                LockSupport.park();
            }
        }
    }

    private boolean isFirst() {
        try {
            Files.createSymbolicLink(
                    link, Path.of(Long.toString(ProcessHandle.current().pid())));
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
