package org.primecube.spark.kernel.aggregate;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.probe.Observation;
import org.primecube.spark.kernel.vector.KeyTable;

/** A table that a pass of the kernel has made, as it lies in the shuffle's files. Reading it merges its blocks, and reads no facts. */
public record ShuffledTable(Grouping grouping, JavaRDD<byte[]> blocks) {
    /**
     * A table that is partitioned as another is, by its first key alone, so that joining it moves nothing.
     *
     * @param orphans counts the facts whose key it lacks, by the other table's last aggregate
     */
    public record Joined(ShuffledTable table, @Nullable Observation orphans) {}

    /** The table's rows, as {@link MergedInput} lays them out. */
    public JavaRDD<InternalRow> rows(@Nullable Joined joined) {
        return read(joined, MergedInput::rows);
    }

    /** Feeds the table to a further pass of the kernel, with no Spark rows in between. */
    public ShuffledTable regroup(@Nullable Joined joined, Grouping coarser) {
        return SharedScan.over(pass -> read(joined, pass::run), List.of(coarser), List.of())
                .get(0);
    }

    private <T> JavaRDD<T> read(@Nullable Joined joined, FlatMapFunction<MergedInput, T> reader) {
        Grouping left = grouping;
        if (joined == null) {
            return blocks.mapPartitions(
                    own -> reader.call(new MergedInput(left, HashAggregator.merged(left, own), null)));
        }
        Grouping right = joined.table.grouping;
        Observation orphans = joined.orphans;
        return blocks.zipPartitions(joined.table.blocks, (own, other) -> {
            MergedInput input =
                    new MergedInput(left, HashAggregator.merged(left, own), HashAggregator.merged(right, other));
            if (orphans != null) {
                input.countOrphans(orphans);
            }
            return reader.call(input);
        });
    }

    /** Whether two rows have one first key. The table must be partitioned by that key alone, which is a number. */
    public boolean repeatsFirstKey() {
        Grouping layout = grouping;
        return blocks.mapPartitions(written -> {
                    List<byte[]> all = new ArrayList<>();
                    written.forEachRemaining(all::add);
                    // A row that repeats exactly is one row after the merge.
                    return List.of(KeyTable.repeats(HashAggregator.firstKeys(all))
                                    && KeyTable.repeats(HashAggregator.merged(layout, all.iterator())
                                            .firstKeys()))
                            .iterator();
                })
                .collect()
                .contains(true);
    }
}
