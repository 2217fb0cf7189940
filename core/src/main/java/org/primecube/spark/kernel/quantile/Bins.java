package org.primecube.spark.kernel.quantile;

import java.util.Arrays;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.Vector;

/** Ranges of values, each with the number of values in it and the group that they belong to. A bin whose ends are equal is exact. */
public final class Bins {
    private long[] lows = {};
    private long[] highs = {};
    private long[] counts = {};
    private int[] groups = {};
    private int size;

    public void add(int group, long low, long high, long count) {
        if (size == lows.length) {
            lows = Vector.grown(lows, size + 1, 0);
            highs = Arrays.copyOf(highs, lows.length);
            counts = Arrays.copyOf(counts, lows.length);
            groups = Arrays.copyOf(groups, lows.length);
        }
        lows[size] = low;
        highs[size] = high;
        counts[size] = count;
        groups[size++] = group;
    }

    public int size() {
        return size;
    }

    public long low(int bin) {
        return lows[bin];
    }

    public long high(int bin) {
        return highs[bin];
    }

    public long count(int bin) {
        return counts[bin];
    }

    /** The bins' numbers, by group. */
    public GroupedValues byGroup() {
        GroupedValues numbers = new GroupedValues();
        for (int bin = 0; bin < size; bin++) {
            numbers.add(groups[bin], bin);
        }
        return numbers;
    }

    public void write(Block block) {
        block.writeInt(size);
        block.writeCodes(lows, size);
        block.writeCodes(highs, size);
        block.writeCodes(counts, size);
        block.writeCodes(Arrays.stream(groups, 0, size).asLongStream().toArray(), size);
    }

    /** Adds the bins that {@link #write} wrote. Their groups are places in {@code renumbered}. */
    public void read(Block block, int[] renumbered) {
        int count = block.readInt();
        long[] moreLows = block.readCodes(count);
        long[] moreHighs = block.readCodes(count);
        long[] moreCounts = block.readCodes(count);
        long[] places = block.readCodes(count);
        for (int bin = 0; bin < count; bin++) {
            add(renumbered[(int) places[bin]], moreLows[bin], moreHighs[bin], moreCounts[bin]);
        }
    }

    /** With the room that {@link #byGroup} and a {@link Selection} take. */
    public long bytes() {
        return 64L * lows.length;
    }
}
