package org.primecube.spark.kernel.parquet;

import java.util.Arrays;

/** Lists of ascending row numbers. */
final class Rows {
    /** How many rows a batch has at most. */
    static final int BATCH = 2048;

    private static final int[] ALL = numbered(BATCH);

    private Rows() {}

    /** An array that starts with the numbers below {@code count}. It may be shared, so nobody may change it. */
    static int[] upTo(int count) {
        return count <= BATCH ? ALL : numbered(count);
    }

    private static int[] numbered(int count) {
        int[] rows = new int[count];
        for (int row = 0; row < count; row++) {
            rows[row] = row;
        }
        return rows;
    }

    /** Whether there are rows, and no gap between them. */
    static boolean areAdjacent(int[] rows, int count) {
        return count > 0 && rows[count - 1] - rows[0] == count - 1;
    }

    /** The first index from {@code from} whose row is {@code end} or later, or else {@code count}. */
    static int indexOf(int[] rows, int from, int count, long end) {
        int stop = (int) Math.max(from, Math.min(count, from + end - rows[from]));
        if (stop == from || rows[stop - 1] < end) {
            return stop;
        }
        int found = Arrays.binarySearch(rows, from, stop, (int) end);
        return found < 0 ? -found - 1 : found;
    }
}
