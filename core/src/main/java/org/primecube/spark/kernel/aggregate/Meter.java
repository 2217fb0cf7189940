package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.util.AccumulatorV2;

/**
 * Adds up what the tasks of a pass write for each of its tables. A task that runs twice counts twice, which only makes the merge's tasks
 * smaller.
 */
final class Meter extends AccumulatorV2<Meter, Meter> {
    private static final long serialVersionUID = 1L;

    enum Kind {
        /** Groups in the partition of their hash. */
        HASHED,
        /** Groups that a task has written as one block. */
        LOOSE,
        /** A percentile's runs. */
        ASIDE
    }

    /** @param bytes about the memory that the groups would take, were none of them merged with another */
    record Size(long groups, long bytes) implements Serializable {
        static final Size NONE = new Size(0, 0);

        Size plus(Size other) {
            return new Size(groups + other.groups, bytes + other.bytes);
        }
    }

    private record Key(int table, Kind kind) implements Serializable {}

    private final HashMap<Key, Size> sizes = new HashMap<>();
    private final HashMap<Integer, BitSet> looseTasks = new HashMap<>();

    synchronized void count(int table, Kind kind, Size size) {
        sizes.merge(new Key(table, kind), size, Size::plus);
    }

    synchronized void noteLoose(int table, int task) {
        looseTasks.computeIfAbsent(table, absent -> new BitSet()).set(task);
    }

    /** For each table, the tasks that have written it loose. */
    synchronized Map<Integer, BitSet> looseTasks() {
        Map<Integer, BitSet> copy = new HashMap<>();
        looseTasks.forEach((table, tasks) -> copy.put(table, (BitSet) tasks.clone()));
        return copy;
    }

    synchronized Size of(int table, Kind kind) {
        return sizes.getOrDefault(new Key(table, kind), Size.NONE);
    }

    @Override
    public synchronized boolean isZero() {
        return sizes.isEmpty() && looseTasks.isEmpty();
    }

    @Override
    public synchronized Meter copy() {
        Meter copy = new Meter();
        copy.sizes.putAll(sizes);
        copy.looseTasks.putAll(looseTasks());
        return copy;
    }

    @Override
    public synchronized void reset() {
        sizes.clear();
        looseTasks.clear();
    }

    @Override
    public void add(Meter other) {
        merge(other);
    }

    @Override
    public synchronized void merge(AccumulatorV2<Meter, Meter> other) {
        ((Meter) other).sizes.forEach((key, size) -> sizes.merge(key, size, Size::plus));
        ((Meter) other).looseTasks.forEach((table, tasks) -> tasks.stream().forEach(task -> noteLoose(table, task)));
    }

    @Override
    public Meter value() {
        return this;
    }

    /** Overridden because Spark's text for an accumulator prints its value, which is this object, and would recurse. */
    @Override
    public String toString() {
        return "meter";
    }
}
