package org.primecube.spark.kernel.vector;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the distinct tuples of codes from 1. A label product is a mixed-radix integer, so while the codes' ranges are small it indexes an
 * array. Past that the tuples are hashed whole, and no product is formed that could overflow.
 */
public final class GroupIndex {
    private static final int MOST_DIRECT = 1 << 22;

    /** An array may have this many slots for each row that is expected. */
    private static final int SPARSEST = 8;

    /** So many rows' slots and tuples stay in the cache from one loop to the next. */
    private static final int STRIDE = 512;

    private static final int KEPT_SLOTS = 1 << 18;

    private final int width;
    private long[] tuples;
    private int size = 1;
    private boolean matching = true;
    private int mostDirect = MOST_DIRECT;
    private int expected;

    private int @Nullable [] direct = new int[0];
    /** Digit 0 of each key is null, and digit 1 its least code. */
    private final long[] lows;

    private final int[] radixes;
    private int[] places = {};

    /** Half of a tuple's hash, and its group. */
    private long[] slots = {};

    private long[] hashes = {};

    public GroupIndex(int width) {
        this.width = width;
        this.tuples = new long[width * 64];
        this.lows = new long[width];
        this.radixes = new int[width];
        Arrays.fill(radixes, 1);
    }

    /** One more than the last group's number. */
    public int size() {
        return size;
    }

    public long code(int group, int key) {
        return tuples[group * width + key];
    }

    public long bytes() {
        return (long) Long.BYTES * (tuples.length + slots.length)
                + (direct == null ? 0 : (long) Integer.BYTES * direct.length);
    }

    /** Whether groups are found by an array, and not by hashing. */
    public boolean isDirect() {
        return direct != null;
    }

    /** Makes room for about so many rows, and keeps them from an array that would be nearly empty. */
    public void expect(int rows) {
        expected = rows;
        mostDirect = (int) Math.min(MOST_DIRECT, SPARSEST * (rows + 4096L));
        tuples = Arrays.copyOf(tuples, Math.max(tuples.length, Math.multiplyExact(rows + 1, width)));
    }

    /** Skips the array, which codes that keep growing, as those of many texts do, would have rebuilt again and again. */
    public void startHashed() {
        direct = null;
    }

    /** Forgets the groups, and keeps their memory. Unless {@code match}, every row is from now on a group of its own, and a later merge unites them. */
    public void clear(boolean match) {
        size = 1;
        matching = match;
        // The next round's keys are likely to have the ranges and the number of this round's.
        if (!match) {
            direct = null;
            slots = new long[0];
        } else if (direct != null) {
            Arrays.fill(direct, 0);
        } else {
            slots = new long[Math.min(slots.length, KEPT_SLOTS)];
        }
    }

    /** Sets each row's group; 0 where {@code wanted} has 0. */
    public void find(long[][] keys, int count, long @Nullable [] wanted, int[] groups) {
        if (!matching) {
            for (int row = 0; row < count; row++) {
                groups[row] = wanted != null && wanted[row] == 0 ? 0 : append(keys, row);
            }
            return;
        }
        if (direct != null && (direct.length == 0 || !place(keys, count))) {
            widen(keys, count);
        }
        int[] array = direct;
        if (array == null) {
            findHashed(keys, count, wanted, groups);
            return;
        }
        for (int row = 0; row < count; row++) {
            int group = array[places[row]];
            if (wanted != null && wanted[row] == 0) {
                group = 0;
            } else if (group == 0) {
                group = append(keys, row);
                array[places[row]] = group;
            }
            groups[row] = group;
        }
    }

    /** Works out each row's mixed-radix number; false where a code is out of range. */
    private boolean place(long[][] keys, int count) {
        if (places.length < count) {
            places = new int[count];
        }
        int[] numbers = places;
        Arrays.fill(numbers, 0, count, 0);
        for (int key = 0; key < width; key++) {
            long[] codes = keys[key];
            long low = lows[key];
            int radix = radixes[key];
            for (int row = 0; row < count; row++) {
                long offset = codes[row] - low;
                if (offset >= 0 && offset < radix - 1) {
                    numbers[row] = numbers[row] * radix + (int) offset + 1;
                } else if (codes[row] == Vector.NULL) {
                    numbers[row] *= radix;
                } else {
                    return false;
                }
            }
        }
        return true;
    }

    private void widen(long[][] keys, int count) {
        double product = 1;
        for (int key = 0; key < width; key++) {
            long low = radixes[key] > 1 ? lows[key] : Long.MAX_VALUE;
            long high = radixes[key] > 1 ? lows[key] + radixes[key] - 2 : Long.MIN_VALUE;
            for (int row = 0; row < count; row++) {
                low = keys[key][row] == Vector.NULL ? low : Math.min(low, keys[key][row]);
                high = keys[key][row] == Vector.NULL ? high : Math.max(high, keys[key][row]);
            }
            if (low <= high) {
                boolean grown = radixes[key] > 1 && high - low + 2 > radixes[key];
                // A range that has grown once is likely to again.
                long margin = grown ? (high - low) / 8 : 0;
                product *=
                        low < -(1L << 60) || high > 1L << 60 ? Double.POSITIVE_INFINITY : high - low + 2 * margin + 2;
                lows[key] = low - margin;
                radixes[key] = (int) (high - low + 2 * margin + 2);
            }
        }
        long[][] known = columns();
        if (product > mostDirect) {
            direct = null;
            slots = new long[Integer.highestOneBit(Math.max(size, expected)) * 4];
            hash(known, size - 1);
            for (int group = 1; group < size; group++) {
                store(slots, hashes[group - 1] << 32 | group);
            }
            return;
        }
        int[] array = new int[(int) product];
        place(known, size - 1);
        for (int group = 1; group < size; group++) {
            array[places[group - 1]] = group;
        }
        direct = array;
        place(keys, count);
    }

    private long[][] columns() {
        long[][] columns = new long[width][size - 1];
        for (int group = 1; group < size; group++) {
            for (int key = 0; key < width; key++) {
                columns[key][group - 1] = code(group, key);
            }
        }
        return columns;
    }

    private int append(long[][] keys, int row) {
        if ((size + 1L) * width > tuples.length) {
            tuples = Arrays.copyOf(tuples, Math.multiplyExact(tuples.length, 2));
        }
        for (int key = 0; key < width; key++) {
            tuples[size * width + key] = keys[key][row];
        }
        return size++;
    }

    private void hash(long[][] keys, int count) {
        if (hashes.length < count) {
            hashes = new long[count];
        }
        Arrays.fill(hashes, 0, count, 0);
        for (long[] codes : keys) {
            for (int row = 0; row < count; row++) {
                hashes[row] = (Long.rotateLeft(hashes[row], 29) + codes[row]) * 0x9E3779B97F4A7C15L;
            }
        }
        for (int row = 0; row < count; row++) {
            hashes[row] = ((hashes[row] ^ hashes[row] >>> 31) * 0xBF58476D1CE4E5B9L) >>> 32;
        }
    }

    private void findHashed(long[][] keys, int count, long @Nullable [] wanted, int[] groups) {
        if (((long) size + count) * 2 > slots.length) {
            slots = rehashed(slots, Math.multiplyExact(Integer.highestOneBit(size + count), 4));
        }
        hash(keys, count);
        for (int first = 0; first < count; first += STRIDE) {
            int end = Math.min(count, first + STRIDE);
            guess(keys, first, end, groups);
            probe(keys, first, end, wanted, groups);
        }
    }

    /**
     * Sets each row's group where that is in its first slot, and else 0. A large table misses the cache at nearly every row, and these
     * loops have no branch on what they load, so the processor waits for many rows at once.
     */
    private void guess(long[][] keys, int first, int end, int[] groups) {
        int mask = slots.length - 1;
        for (int row = first; row < end; row++) {
            groups[row] = (int) slots[(int) hashes[row] & mask];
        }
        for (int key = 0; key < width; key++) {
            long[] codes = keys[key];
            for (int row = first; row < end; row++) {
                long difference = tuples[groups[row] * width + key] ^ codes[row];
                groups[row] &= (int) ~((difference | -difference) >> 63);
            }
        }
    }

    private void probe(long[][] keys, int first, int end, long @Nullable [] wanted, int[] groups) {
        int mask = slots.length - 1;
        for (int row = first; row < end; row++) {
            if (wanted != null && wanted[row] == 0) {
                groups[row] = 0;
                continue;
            }
            if (groups[row] != 0) {
                continue;
            }
            int slot = (int) hashes[row] & mask;
            while (slots[slot] != 0 && !(slots[slot] >>> 32 == hashes[row] && matches((int) slots[slot], keys, row))) {
                slot = (slot + 1) & mask;
            }
            if (slots[slot] == 0) {
                slots[slot] = hashes[row] << 32 | append(keys, row);
            }
            groups[row] = (int) slots[slot];
        }
    }

    /** Slots that hold a hash in their upper half, in a longer table. */
    static long[] rehashed(long[] slots, int length) {
        long[] longer = new long[length];
        for (long slot : slots) {
            if (slot != 0) {
                store(longer, slot);
            }
        }
        return longer;
    }

    private static void store(long[] slots, long entry) {
        int slot = (int) (entry >>> 32) & (slots.length - 1);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
    }

    private boolean matches(int group, long[][] keys, int row) {
        for (int key = 0; key < width; key++) {
            if (tuples[group * width + key] != keys[key][row]) {
                return false;
            }
        }
        return true;
    }
}
