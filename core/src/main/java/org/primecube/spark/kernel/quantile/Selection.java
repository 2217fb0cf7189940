package org.primecube.spark.kernel.quantile;

import org.primecube.spark.kernel.vector.Vector;

/** Quickselect among values that each occur some number of times. */
public final class Selection {
    private long[] values = {};
    private long[] counts = {};
    private int size;
    private long total;
    private long random = 1;

    public void clear() {
        size = 0;
        total = 0;
    }

    public void add(long value, long count) {
        if (size == values.length) {
            values = Vector.grown(values, size + 1, 0);
            counts = Vector.grown(counts, size + 1, 0);
        }
        values[size] = value;
        counts[size++] = count;
        total += count;
    }

    public long total() {
        return total;
    }

    /** The value at a rank in ascending order, counted from 0. */
    public long at(long rank) {
        long left = rank;
        int start = 0;
        int end = size;
        while (true) {
            // A pivot from a fixed place would take quadratic time on some orders.
            random = random * 6364136223846793005L + 1442695040888963407L;
            long pivot = values[start + (int) ((random >>> 33) % (end - start))];
            int less = start;
            int greater = end;
            long below = 0;
            long equal = 0;
            for (int place = start; place < greater; ) {
                if (values[place] < pivot) {
                    below += counts[place];
                    swap(place++, less++);
                } else if (values[place] > pivot) {
                    swap(place, --greater);
                } else {
                    equal += counts[place++];
                }
            }
            if (left < below) {
                end = less;
            } else if (left < below + equal) {
                return pivot;
            } else {
                left -= below + equal;
                start = greater;
            }
        }
    }

    private void swap(int first, int second) {
        long value = values[first];
        long count = counts[first];
        values[first] = values[second];
        counts[first] = counts[second];
        values[second] = value;
        counts[second] = count;
    }
}
