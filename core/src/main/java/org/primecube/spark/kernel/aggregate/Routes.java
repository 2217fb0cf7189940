package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whether a task writes a table's groups as loose blocks or hashes them. It chooses once for each table. A task that runs again after the pass
 * has been measured keeps its first choice, whatever order its rows then come in, since the table is read only where it was written.
 */
final class Routes implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Groups that are handed on early may be followed by many more. */
    private static final int EARLY_SHARE = 16;

    private final TaskLimits limits;
    private final int inputsATask;

    /** The choices of the task that has this copy, by table. */
    private final HashMap<Integer, Boolean> chosen = new HashMap<>();

    private volatile @Nullable HashMap<Integer, BitSet> measured;

    /** @param inputsATask how many inputs a task groups one after another */
    Routes(TaskLimits limits, int inputsATask) {
        this.limits = limits;
        this.inputsATask = inputsATask;
    }

    /** On the driver, from where Spark sends the pass anew for each attempt of its stage. */
    void keep(Map<Integer, BitSet> looseTasks) {
        measured = new HashMap<>(looseTasks);
    }

    /** @param last whether these are the last groups of the task's present input */
    boolean isLoose(int table, int task, int groups, long weight, boolean last) {
        Map<Integer, BitSet> kept = measured;
        if (kept != null) {
            return kept.getOrDefault(table, new BitSet()).get(task);
        }
        long times = (long) inputsATask * (last ? 1 : EARLY_SHARE);
        return chosen.computeIfAbsent(table, absent -> limits.areFew(groups * times, weight * times));
    }
}
