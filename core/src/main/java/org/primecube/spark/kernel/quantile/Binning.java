package org.primecube.spark.kernel.quantile;

import java.util.Arrays;

/**
 * Summarises many values as bins that do not overlap, without sorting them: it counts them by their leading bits, and goes on to the next
 * bits only where a bin is too full. Each bin is exact, or has about the square root of the values at most.
 */
public final class Binning {
    private static final int MOST_BITS = 11;
    private static final int LEAST_BIN = 256;

    private final long[] values;
    private final int group;
    private final Bins bins;
    private final int fullest;

    /** The values of the inexact bins are moved here. */
    private final long[] kept;

    private int keptCount;
    private int openStart;

    private Binning(long[] values, int count, int group, Bins bins) {
        this.values = values;
        this.group = group;
        this.bins = bins;
        this.fullest = Math.max(LEAST_BIN, (int) Math.sqrt(count));
        this.kept = new long[count];
    }

    /** Adds bins for part of an array, which it reorders, and returns the values of those that are not exact. */
    public static long[] summarise(long[] values, int start, int end, int group, Bins bins) {
        Binning binning = new Binning(values, end - start, group, bins);
        binning.split(start, end);
        binning.close();
        return Arrays.copyOf(binning.kept, binning.keptCount);
    }

    private void split(int start, int end) {
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        for (int place = start; place < end; place++) {
            low = Math.min(low, values[place]);
            high = Math.max(high, values[place]);
        }
        int bits = Math.min(MOST_BITS, Integer.SIZE - Integer.numberOfLeadingZeros((end - start) / 16));
        // The difference may exceed the greatest long, so it is taken as unsigned.
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(high - low) - bits);
        int[] ends = new int[(int) ((high - low) >>> shift) + 1];
        for (int place = start; place < end; place++) {
            ends[(int) ((values[place] - low) >>> shift)]++;
        }
        if (shift == 0) {
            close();
            for (int digit = 0; digit < ends.length; digit++) {
                if (ends[digit] > 0) {
                    bins.add(group, low + digit, low + digit, ends[digit]);
                }
            }
            return;
        }
        distribute(start, end, low, shift, ends);
        for (int digit = 0, from = start; digit < ends.length; from = ends[digit++]) {
            if (ends[digit] - from > fullest) {
                split(from, ends[digit]);
            } else {
                keep(from, ends[digit]);
            }
        }
    }

    /** Orders the values by their digit, and turns each digit's count into the place where its values end. */
    private void distribute(int start, int end, long low, int shift, int[] counts) {
        for (int digit = 0, place = start; digit < counts.length; digit++) {
            int count = counts[digit];
            counts[digit] = place;
            place += count;
        }
        // What has not been kept yet fits behind what has.
        System.arraycopy(values, start, kept, keptCount, end - start);
        for (int place = keptCount; place < keptCount + end - start; place++) {
            long value = kept[place];
            values[counts[(int) ((value - low) >>> shift)]++] = value;
        }
    }

    private void keep(int start, int end) {
        if (keptCount - openStart + end - start > fullest) {
            close();
        }
        System.arraycopy(values, start, kept, keptCount, end - start);
        keptCount += end - start;
    }

    private void close() {
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        for (int place = openStart; place < keptCount; place++) {
            low = Math.min(low, kept[place]);
            high = Math.max(high, kept[place]);
        }
        if (keptCount > openStart) {
            bins.add(group, low, high, keptCount - openStart);
        }
        keptCount = low == high ? openStart : keptCount;
        openStart = keptCount;
    }
}
