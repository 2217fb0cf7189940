package org.primecube.cli;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.primecube.CubeException;

/** Tells from a failure that memory ran out, whose it was, and which setting gives more. */
final class OutOfMemory {
    private static final long MEGABYTE = 1 << 20;

    /** Of an executor that died, and of a class that could not be set up, only a text is left. 52 is Spark's status for this. */
    private static final Pattern HEAP = Pattern.compile(
            "OutOfMemoryError|Not enough memory to build and broadcast" + "|(?i:exit(ed with)? (code|status):? 52\\b)");

    private static final Pattern CONTAINER =
            Pattern.compile("OOMKilled|exceeding (physical |virtual )?memory limits|beyond (physical|virtual) memory");
    private static final Pattern ON_EXECUTOR = Pattern.compile("\\bexecutor \\d+");
    private static final Pattern OUTSIDE_HEAP =
            Pattern.compile("Metaspace|Compressed class space|(?i:direct (buffer )?memory)|native thread");

    private OutOfMemory() {}

    /** The message for a fault and its causes, if that is what they come to. */
    static Optional<String> explain(List<Throwable> chain) {
        String text = String.join(
                "\n",
                chain.stream()
                        .filter(cause -> !(cause instanceof CubeException))
                        .map(cause -> Objects.requireNonNullElse(cause.getMessage(), ""))
                        .toList());
        if (CONTAINER.matcher(text).find()) {
            return Optional.of("out of memory: the cluster stopped an executor that outgrew its container."
                    + " Give it more with --conf spark.executor.memoryOverhead=SIZE.");
        }
        if (chain.stream().noneMatch(OutOfMemoryError.class::isInstance)
                && !HEAP.matcher(text).find()) {
            return Optional.empty();
        }
        boolean executor = ON_EXECUTOR.matcher(text).find();
        Matcher outside = OUTSIDE_HEAP.matcher(text);
        if (outside.find()) {
            return Optional.of("out of memory: " + outsideHeap(outside.group(), executor));
        }
        return Optional.of("out of memory: " + (executor ? executorsHeap() : ownHeap())
                + (text.contains("build and broadcast")
                        ? " Or have tables joined without a broadcast: --conf spark.sql.autoBroadcastJoinThreshold=-1"
                                + " and a lower spark.primecube.heldRows."
                        : ""));
    }

    private static String executorsHeap() {
        return "an executor's heap is full. Give it more with "
                + (SparkHost.isSubmitted()
                        ? "spark-submit's --executor-memory."
                        : "--conf spark.executor.memory=SIZE.");
    }

    private static String ownHeap() {
        long megabytes = Runtime.getRuntime().maxMemory() / MEGABYTE;
        String more = (2 * megabytes / 1024 + 1) + "g";
        return SparkHost.isSubmitted()
                ? "the driver's heap of " + megabytes
                        + " MB is full. Give it more, such as spark-submit --driver-memory " + more + "."
                : "Java's heap of " + megabytes + " MB is full. Give it more, such as PRIMECUBE_JAVA_OPTIONS=-Xmx"
                        + more + ".";
    }

    private static String outsideHeap(String space, boolean executor) {
        if (space.equals("native thread")) {
            return "the system gives Java no further thread. Raise its limit on processes (ulimit -u), or use fewer cores.";
        }
        String option = space.equals("Metaspace")
                ? "-XX:MaxMetaspaceSize"
                : space.startsWith("Compressed") ? "-XX:CompressedClassSpaceSize" : "-XX:MaxDirectMemorySize";
        String setting = executor
                ? "spark.executor.extraJavaOptions"
                : SparkHost.isSubmitted() ? "spark-submit's --driver-java-options" : "PRIMECUBE_JAVA_OPTIONS";
        return "Java has used up its " + space + ". Raise " + option + " in " + setting + ".";
    }
}
