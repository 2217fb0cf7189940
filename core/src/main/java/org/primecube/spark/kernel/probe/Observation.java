package org.primecube.spark.kernel.probe;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/**
 * What the tasks of one stage saw in passing: a count, some values, and which of the sought things they found. Spark adds a task's
 * accumulators again when it runs the task again, so this one takes each partition once.
 */
public final class Observation extends AccumulatorV2<Observation, Observation> {
    private static final long serialVersionUID = 1;
    private static final int MOST_VALUES = 1000;

    private long count;
    private final LinkedHashSet<Object> values = new LinkedHashSet<>();
    private final HashSet<Object> found = new HashSet<>();

    // In a task's copy, its place in its stage.
    private int partition = -1;
    private int partitions;

    // On the driver.
    private final transient BitSet merged = new BitSet();
    private final transient TreeMap<Integer, Object> firstValues = new TreeMap<>();
    private final transient Runnable whenComplete;

    private Observation(Runnable whenComplete) {
        this.whenComplete = whenComplete;
    }

    /**
     * Registers a new observation. {@code whenComplete} runs on Spark's scheduler thread once every task has reported, so it must start no
     * job.
     */
    public static Observation start(SparkContext context, Runnable whenComplete) {
        Observation observation = new Observation(whenComplete);
        context.register(observation);
        return observation;
    }

    public void count(long more) {
        count += more;
    }

    public long count() {
        return count;
    }

    /** Keeps a value as an example, unless there are enough. */
    public void note(@Nullable Object value) {
        if (value != null && wantsExamples()) {
            values.add(value);
        }
    }

    public boolean wantsExamples() {
        return values.size() < MOST_VALUES;
    }

    public void find(Object sought) {
        found.add(sought);
    }

    public int foundCount() {
        return found.size();
    }

    public synchronized Set<Object> found() {
        return Set.copyOf(found);
    }

    public synchronized List<Object> values() {
        return List.copyOf(values);
    }

    /** The first value of the first partition that has one, which does not depend on the order in which tasks end. */
    public synchronized @Nullable Object example() {
        return firstValues.isEmpty() ? null : firstValues.firstEntry().getValue();
    }

    /** Whether some tasks have reported, and others have not. */
    public synchronized boolean isPartial() {
        return merged.cardinality() < partitions;
    }

    public synchronized boolean isComplete() {
        return !merged.isEmpty() && !isPartial();
    }

    @Override
    public void merge(AccumulatorV2<Observation, Observation> other) {
        if (take((Observation) other)) {
            whenComplete.run();
        }
    }

    /** Returns whether this was the last task. A later stage whose plan holds the accumulator reports too, and has seen nothing. */
    private synchronized boolean take(Observation task) {
        if (task.partition < 0 || isComplete() || merged.get(task.partition)) {
            return false;
        }
        merged.set(task.partition);
        partitions = task.partitions;
        count += task.count;
        found.addAll(task.found);
        task.values.forEach(this::note);
        task.values.stream().findFirst().ifPresent(first -> firstValues.put(task.partition, first));
        return isComplete();
    }

    private void readObject(ObjectInputStream input) throws IOException, ClassNotFoundException {
        input.defaultReadObject();
        TaskContext task = TaskContext.get();
        if (task != null) {
            partition = task.partitionId();
            partitions = task.numPartitions();
        }
    }

    @Override
    public boolean isZero() {
        return count == 0 && values.isEmpty() && found.isEmpty();
    }

    @Override
    public Observation copyAndReset() {
        return new Observation(() -> {});
    }

    @Override
    public Observation copy() {
        Observation copy = copyAndReset();
        copy.count = count;
        copy.values.addAll(values);
        copy.found.addAll(found);
        return copy;
    }

    @Override
    public void reset() {
        count = 0;
        values.clear();
        found.clear();
    }

    @Override
    public void add(Observation other) {
        merge(other);
    }

    @Override
    public Observation value() {
        return this;
    }

    /** Overridden because Spark's text for an accumulator prints its value, which is this object, and would recurse. */
    @Override
    public String toString() {
        return "observation";
    }
}
