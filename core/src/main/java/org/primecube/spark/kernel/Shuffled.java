package org.primecube.spark.kernel;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;

/** A table that a pass has made, as it lies in the shuffle. Reading it merges its blocks, and reads no facts. */
public record Shuffled(Grouping grouping, JavaRDD<byte[]> blocks) {
    public JavaRDD<InternalRow> rows() {
        Grouping layout = grouping;
        return blocks.mapPartitions(written -> Groups.merged(layout, written).rows(0, (row, group) -> {}));
    }

    /**
     * Each row followed by the other keys of the row of {@code table} that has its first key, or by nulls. Both are partitioned by that key
     * alone, so this join moves nothing.
     */
    public JavaRDD<InternalRow> rowsWith(Shuffled table) {
        Grouping left = grouping;
        Grouping right = table.grouping;
        return blocks.zipPartitions(table.blocks, (own, other) -> {
            Groups groups = Groups.merged(left, own);
            Groups attributes = Groups.merged(right, other);
            long[] keys = groups.firstKeys();
            long[] known = attributes.firstKeys();
            KeyTable places = KeyTable.places(known);
            int width = right.keys().size() - 1;
            return groups.rows(width, (row, group) -> {
                int place = places.find(keys[group - 1]);
                for (int key = 1; place < known.length && key <= width; key++) {
                    row[row.length - width + key - 1] = attributes.key(place + 1, key);
                }
            });
        });
    }

    /** Whether two rows have one first key. The table must be partitioned by that key alone. */
    public boolean repeatsFirstKey() {
        Grouping layout = grouping;
        return blocks.mapPartitions(written -> {
                    long[] keys = Groups.merged(layout, written).firstKeys();
                    KeyTable places = KeyTable.places(keys);
                    return List.of(IntStream.range(0, keys.length).anyMatch(place -> places.find(keys[place]) != place))
                            .iterator();
                })
                .collect()
                .contains(true);
    }
}
