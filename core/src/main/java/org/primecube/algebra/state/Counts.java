package org.primecube.algebra.state;

import java.util.stream.IntStream;

/** How often each of some longs has been added. */
final class Counts {
    /** A long and then its count, which is 0 in a free slot. */
    private long[] slots = new long[8];

    private int size;

    int size() {
        return size;
    }

    /** Returns the bytes by which this has grown. */
    int add(long number, long times) {
        int slot = find(number);
        size += slots[slot + 1] == 0 ? 1 : 0;
        slots[slot] = number;
        slots[slot + 1] += times;
        if (size * 3L < slots.length) {
            return 0;
        }
        long[] old = slots;
        slots = new long[Math.multiplyExact(old.length, 2)];
        for (int from = 0; from < old.length; from += 2) {
            if (old[from + 1] != 0) {
                System.arraycopy(old, from, slots, find(old[from]), 2);
            }
        }
        return (int) Math.min(Integer.MAX_VALUE, (long) old.length * Long.BYTES);
    }

    private int find(long number) {
        int mask = slots.length - 2;
        int slot = (int) ((number * 0x9E3779B97F4A7C15L) >>> 32) & mask;
        while (slots[slot + 1] != 0 && slots[slot] != number) {
            slot = (slot + 2) & mask;
        }
        return slot;
    }

    long count(long number) {
        return slots[find(number) + 1];
    }

    /** The distinct longs, in ascending order. */
    long[] sorted() {
        return IntStream.range(0, slots.length / 2)
                .filter(pair -> slots[2 * pair + 1] != 0)
                .mapToLong(pair -> slots[2 * pair])
                .sorted()
                .toArray();
    }
}
