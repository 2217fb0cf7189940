package org.primecube.spark.kernel.aggregate;

import java.util.Arrays;
import org.primecube.spark.kernel.vector.GroupIndex;
import org.primecube.spark.kernel.vector.Vector;

/** Shares a task's groups among a table's partitions. Text is hashed by its bytes, since its code differs from task to task. */
final class HashPartitions {
    private HashPartitions() {}

    /**
     * The groups of each of so many partitions.
     *
     * @param keys have the dictionaries of the index's codes
     */
    static int[][] of(Grouping grouping, GroupIndex index, Vector[] keys, int count) {
        long[] hashes = new long[index.size()];
        for (int key = 0; count > 1 && key < grouping.partitionKeys(); key++) {
            boolean text = grouping.keys().get(key).codec().usesDictionary();
            for (int group = 1; group < hashes.length; group++) {
                long code = index.code(group, key);
                hashes[group] =
                        mixed(hashes[group], text && code != Vector.NULL ? keys[key].dictionary.hashOf(code) : code);
            }
        }
        int[] sizes = new int[count];
        for (int group = 1; group < hashes.length; group++) {
            hashes[group] = partitionOf(hashes[group], count);
            sizes[(int) hashes[group]]++;
        }
        int[][] partitions = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
        for (int group = hashes.length - 1; group > 0; group--) {
            partitions[(int) hashes[group]][--sizes[(int) hashes[group]]] = group;
        }
        return partitions;
    }

    /** The partition of the groups whose first key is null, in a table that is partitioned by that key alone. */
    static int ofNull(Grouping grouping) {
        return partitionOf(mixed(0, Vector.NULL), grouping.partitions());
    }

    private static long mixed(long hash, long key) {
        return (Long.rotateLeft(hash, 31) + key) * 0xD6E8FEB86659FD93L;
    }

    private static int partitionOf(long hash, int count) {
        return (int) (((hash >>> 32) * count) >>> 32);
    }
}
