package org.primecube.spark.kernel.quantile;

import java.util.Arrays;
import org.primecube.spark.kernel.vector.Vector;

/** Longs that each belong to a group. They are gathered in flat arrays, and put in the order of their groups when they are first read. */
public final class GroupedValues {
    private long[] values = {};
    private int[] groups = {};
    private int size;
    private int lastGroup;

    /** Where each group's values start, and then where the last ends. It is empty while they are out of order. */
    private int[] starts = {};

    public void add(int group, long value) {
        reserve(1);
        values[size] = value;
        groups[size++] = group;
        lastGroup = Math.max(lastGroup, group);
    }

    /** Adds the codes that are not null and not of group 0. Doubles become longs that sort as they do. */
    public void addCodes(int[] owners, long[] codes, int count, boolean doubles) {
        reserve(count);
        long flipped = doubles ? Long.MAX_VALUE : 0;
        int end = size;
        int last = lastGroup;
        for (int row = 0; row < count; row++) {
            long code = codes[row];
            values[end] = code ^ ((code >> 63) & flipped);
            groups[end] = owners[row];
            last = Math.max(last, owners[row]);
            end += code == Vector.NULL || owners[row] == 0 ? 0 : 1;
        }
        size = end;
        lastGroup = last;
    }

    private void reserve(int more) {
        if (starts.length > 0) {
            throw new IllegalStateException("the values have been read");
        }
        if (size + more > values.length) {
            values = Arrays.copyOf(values, Math.max(size + more, values.length * 2));
            groups = Arrays.copyOf(groups, values.length);
        }
    }

    private int[] starts() {
        if (starts.length == 0) {
            int[] places = new int[lastGroup + 3];
            for (int index = 0; index < size; index++) {
                places[groups[index] + 2]++;
            }
            for (int group = 2; group < places.length; group++) {
                places[group] += places[group - 1];
            }
            long[] ordered = new long[size];
            for (int index = 0; index < size; index++) {
                ordered[places[groups[index] + 1]++] = values[index];
            }
            values = ordered;
            groups = new int[0];
            starts = places;
        }
        return starts;
    }

    public int size() {
        return size;
    }

    public int start(int group) {
        return group > lastGroup ? size : starts()[group];
    }

    public int end(int group) {
        return start(group + 1);
    }

    /** The array that {@link #start} and {@link #end} point into. The caller may reorder the values of one group. */
    public long[] array() {
        starts();
        return values;
    }

    /** With the room that ordering them takes. */
    public long bytes() {
        return (long) (Long.BYTES + Integer.BYTES) * values.length + 2L * Long.BYTES * size;
    }
}
