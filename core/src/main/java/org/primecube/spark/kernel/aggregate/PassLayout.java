package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Where each table of a pass lies in its one shuffle. First come each table's hashed partitions and those of its percentiles' runs. Then
 * come the loose ones: for each table, one for every so many tasks.
 */
final class PassLayout implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int TASKS_A_LOOSE_PARTITION = 64;

    private final int[] firsts;
    private final int[] hashed;
    private final int[] aside;

    PassLayout(List<Grouping> tables, TaskLimits limits) {
        this.firsts = new int[tables.size() + 1];
        this.hashed = tables.stream().mapToInt(Grouping::partitions).toArray();
        // A run is only streamed, so a partition can take many.
        this.aside = tables.stream()
                .mapToInt(table -> spreadPercentiles(table).isEmpty() ? 0 : limits.partitions(limits.facts() / 16))
                .toArray();
        for (int table = 0; table < tables.size(); table++) {
            firsts[table + 1] = firsts[table] + hashed[table] + aside[table];
        }
    }

    /** The places of the percentiles that may set runs aside. */
    static List<Integer> spreadPercentiles(Grouping table) {
        return IntStream.range(0, table.aggregates().size())
                .filter(place -> table.aggregates().get(place) instanceof ExactPercentile.Factory own && own.spread())
                .boxed()
                .toList();
    }

    /** Which of so many partitions a run is in. */
    static int ofRun(long run, int partitions) {
        return (int) ((((run * 0x9E3779B97F4A7C15L) >>> 32) * partitions) >>> 32);
    }

    int firstHashed(int table) {
        return firsts[table];
    }

    int aside(int table, long run) {
        return firsts[table] + hashed[table] + ofRun(run, aside[table]);
    }

    int loose(int table, int task) {
        return firsts[hashed.length] + task / TASKS_A_LOOSE_PARTITION * hashed.length + table;
    }

    int partitions(int tasks) {
        return loose(hashed.length, Math.max(0, tasks - 1));
    }

    JavaRDD<byte[]> hashed(JavaRDD<byte[]> shuffle, int table) {
        return Shuffles.range(shuffle, firsts[table], hashed[table], 1);
    }

    JavaRDD<byte[]> aside(JavaRDD<byte[]> shuffle, int table) {
        return Shuffles.range(shuffle, firsts[table] + hashed[table], aside[table], 1);
    }

    JavaRDD<byte[]> loose(JavaRDD<byte[]> shuffle, int table) {
        return Shuffles.range(shuffle, loose(table, 0), Integer.MAX_VALUE, hashed.length);
    }
}
