package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;

/**
 * What bounds the tasks of a pass.
 *
 * @param bytes the memory that one task's groups may take
 * @param cores how many tasks run at a time
 * @param smallRows the most rows of a table that is finished in one task
 * @param facts about how many rows the pass reads; infinity where that is not known
 */
public record TaskLimits(long bytes, int cores, long smallRows, double facts) implements Serializable {
    /** So many groups keep a merge mostly within the processor's cache. */
    private static final double GROUPS_A_PARTITION = 250_000;

    /** Each task writes a block for each partition, so more than this is asked for only once the groups have been measured. */
    private static final int MOST_GUESSED = 256;

    private static final int GUESSED_A_CORE = 8;

    /** How many partitions to hash a table into that has at most about so many groups. */
    public int partitions(double groups) {
        return (int) Math.max(
                Math.min(Math.ceil(groups / GROUPS_A_PARTITION), Math.max(MOST_GUESSED, GUESSED_A_CORE * cores)),
                Math.max(2, cores));
    }

    /** Whether a task's groups are so few that hashing them into partitions would only make many tiny blocks. */
    boolean areFew(long groups, long weight) {
        return groups <= smallRows / 4 && weight <= bytes / 8;
    }
}
