package org.primecube.spark.kernel.vector;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Numbers texts in the order in which they are met. They lie end to end in one array, so that finding one touches little memory. */
public final class Dictionary implements Serializable {
    private static final long serialVersionUID = 1;
    /** So many rows' texts stay in the cache from one loop to the next. */
    private static final int STRIDE = 256;

    private static final int GUESSED_SLOTS = 4;

    /** A call to copy memory costs more than a loop over so many bytes. */
    private static final int LONGEST_BY_WORDS = 64;

    private byte[] bytes = new byte[64];
    /** Text n lies from starts[n] to starts[n + 1]. */
    private int[] starts = new int[8];
    /** A text's hash, and its code plus one. */
    private long[] slots = new long[8];

    /** Each text's hash, which is the same in every task. */
    private int[] hashOfCode = new int[8];

    private int size;
    private int[] hashes = {};

    /** For {@link #renumber}: all zero between its calls. */
    private transient int @Nullable [] marks;

    private int[] guesses = {};

    @SuppressWarnings("unused") // The compiler would drop loads whose result goes nowhere.
    private int drawn;

    /** A text's code, which is new if the text is. The bytes are copied, since they may lie in a buffer that is about to be reused. */
    public int code(UTF8String text) {
        Object base = text.getBaseObject();
        long offset = text.getBaseOffset();
        return code(base, offset, text.numBytes(), hash(base, offset, text.numBytes()));
    }

    /** Replaces many texts by their codes. Each is given as its start in {@code source}, in the upper half of a long, and its length. */
    public void code(byte[] source, long[] texts, int count) {
        if (hashes.length == 0) {
            hashes = new int[STRIDE];
            guesses = new int[STRIDE];
        }
        for (int first = 0; first < count; first += STRIDE) {
            int rows = Math.min(STRIDE, count - first);
            for (int row = 0; row < rows; row++) {
                long text = texts[first + row];
                hashes[row] = hash(source, Platform.BYTE_ARRAY_OFFSET + (text >>> 32), (int) text);
            }
            guess(rows);
            for (int row = 0; row < rows; row++) {
                long offset = Platform.BYTE_ARRAY_OFFSET + (texts[first + row] >>> 32);
                int length = (int) texts[first + row];
                texts[first + row] = guesses[row] < size && is(guesses[row], source, offset, length)
                        ? guesses[row]
                        : code(source, offset, length, hashes[row]);
            }
        }
    }

    /**
     * Takes each hash's likely code, and draws that text into the cache. These loops have no branch on what they load, so the processor
     * waits for many rows at once.
     */
    private void guess(int rows) {
        int mask = slots.length - 1;
        for (int row = 0; row < rows; row++) {
            int hash = hashes[row];
            int code = 0;
            for (int step = 0; step < GUESSED_SLOTS; step++) {
                long slot = slots[(hash + step) & mask];
                int other = (int) (slot >>> 32) ^ hash;
                code = Math.max(code, (int) slot & ~((other | -other) >> 31));
            }
            guesses[row] = Math.max(code - 1, 0);
        }
        int last = bytes.length - 1;
        int seen = 0;
        for (int row = 0; row < rows; row++) {
            seen += bytes[Math.min(starts[guesses[row]], last)] + bytes[Math.min(starts[guesses[row] + 1], last)];
        }
        drawn = seen;
    }

    /** A text's code, or -1. It changes nothing, so tasks may share the dictionary. */
    public int find(UTF8String text) {
        Object base = text.getBaseObject();
        long offset = text.getBaseOffset();
        return (int) slots[slot(base, offset, text.numBytes(), hash(base, offset, text.numBytes()))] - 1;
    }

    /** The slot that has a text, or else the empty one that would take it. */
    private int slot(Object base, long offset, int length, int hash) {
        int slot = hash & (slots.length - 1);
        while (slots[slot] != 0
                && !((int) (slots[slot] >>> 32) == hash && is((int) slots[slot] - 1, base, offset, length))) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private int code(Object base, long offset, int length, int hash) {
        int slot = slot(base, offset, length, hash);
        if (slots[slot] != 0) {
            return (int) slots[slot] - 1;
        }
        return add(base, offset, length, hash, slot);
    }

    /** Like {@link #hash}, this takes a text of eight bytes or more as words, of which the last two may overlap. */
    private boolean is(int code, Object base, long offset, int length) {
        if (starts[code + 1] - starts[code] != length) {
            return false;
        }
        long own = (long) Platform.BYTE_ARRAY_OFFSET + starts[code];
        if (length < Long.BYTES) {
            return shortWord(base, offset, length) == shortWord(bytes, own, length);
        }
        int last = length - Long.BYTES;
        long difference = Platform.getLong(base, offset + last) ^ Platform.getLong(bytes, own + last);
        for (int done = 0; done < last; done += Long.BYTES) {
            difference |= Platform.getLong(base, offset + done) ^ Platform.getLong(bytes, own + done);
        }
        return difference == 0;
    }

    /** Tells apart texts of one length under eight bytes. */
    private static long shortWord(Object base, long offset, int length) {
        if (length >= Integer.BYTES) {
            return (long) Platform.getInt(base, offset) << Integer.SIZE
                    | Integer.toUnsignedLong(Platform.getInt(base, offset + length - Integer.BYTES));
        }
        long word = 0;
        for (int done = 0; done < length; done++) {
            word = word << Byte.SIZE | Byte.toUnsignedLong(Platform.getByte(base, offset + done));
        }
        return word;
    }

    private static int hash(Object base, long offset, int length) {
        int last = length - Long.BYTES;
        long hash = length
                + (last < 0 ? shortWord(base, offset, length) : Platform.getLong(base, offset + last))
                        * 0x9E3779B97F4A7C15L;
        for (int done = 0; done < last; done += Long.BYTES) {
            hash = (Long.rotateLeft(hash, 27) ^ Platform.getLong(base, offset + done)) * 0x9E3779B97F4A7C15L;
        }
        return (int) (((hash ^ hash >>> 32) * 0xBF58476D1CE4E5B9L) >>> 32);
    }

    private int add(Object base, long offset, int length, int hash, int slot) {
        int end = Math.addExact(starts[size], length);
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.max(end, Math.min(Integer.MAX_VALUE - 8, bytes.length * 2L)));
        }
        long target = (long) Platform.BYTE_ARRAY_OFFSET + starts[size];
        if (length < Long.BYTES || length > LONGEST_BY_WORDS) {
            Platform.copyMemory(base, offset, bytes, target, length);
        } else {
            int last = length - Long.BYTES;
            for (int done = 0; done < last; done += Long.BYTES) {
                Platform.putLong(bytes, target + done, Platform.getLong(base, offset + done));
            }
            Platform.putLong(bytes, target + last, Platform.getLong(base, offset + last));
        }
        if (size + 2 > starts.length) {
            starts = Arrays.copyOf(starts, starts.length * 2);
            hashOfCode = Arrays.copyOf(hashOfCode, starts.length);
        }
        hashOfCode[size] = hash;
        starts[++size] = end;
        slots[slot] = (long) hash << 32 | size;
        if (size * 2 > slots.length) {
            slots = GroupIndex.rehashed(slots, slots.length * 2);
        }
        return size - 1;
    }

    /** An empty dictionary with room for about so many texts like these, so that it need not grow. */
    public Dictionary emptied(int texts) {
        Dictionary empty = new Dictionary();
        int room = texts + texts / 8;
        empty.bytes = new byte[(int) Math.min(bytes.length, (starts[size] / Math.max(1, size) + 1L) * room)];
        empty.starts = new int[room];
        empty.hashOfCode = new int[room];
        empty.slots = new long[Integer.highestOneBit(room) * 4];
        return empty;
    }

    /** Replaces codes by their places among the distinct ones, and returns those. */
    int[] renumber(long[] codes, int count) {
        int[] places = marks == null || marks.length < size ? new int[starts.length] : marks;
        marks = places;
        int[] used = new int[Math.min(count, size)];
        int found = 0;
        for (int index = 0; index < count; index++) {
            if (codes[index] != Vector.NULL) {
                int code = (int) codes[index];
                if (places[code] == 0) {
                    used[found] = code;
                    places[code] = ++found;
                }
                codes[index] = places[code] - 1L;
            }
        }
        for (int place = 0; place < found; place++) {
            places[used[place]] = 0;
        }
        return Arrays.copyOf(used, found);
    }

    int length(int code) {
        return starts[code + 1] - starts[code];
    }

    /** Copies some texts end to end. There must be room for a word more than they take, which may be overwritten. */
    void copy(int[] codes, byte[] into, int start) {
        long target = (long) Platform.BYTE_ARRAY_OFFSET + start;
        for (int code : codes) {
            int length = length(code);
            long source = (long) Platform.BYTE_ARRAY_OFFSET + starts[code];
            if (length > LONGEST_BY_WORDS || starts[code + 1] > bytes.length - Long.BYTES) {
                Platform.copyMemory(bytes, source, into, target, length);
            } else {
                for (int done = 0; done < length; done += Long.BYTES) {
                    Platform.putLong(into, target + done, Platform.getLong(bytes, source + done));
                }
            }
            target += length;
        }
    }

    /** Draws some texts into the cache, all at once. */
    void prefetch(int[] codes) {
        int last = bytes.length - 1;
        int seen = 0;
        for (int code : codes) {
            seen += bytes[Math.min(starts[code], last)] + bytes[Math.min(starts[code + 1], last)];
        }
        drawn = seen;
    }

    public int hashOf(long code) {
        return hashOfCode[(int) code];
    }

    public UTF8String text(long code) {
        return UTF8String.fromBytes(bytes, starts[(int) code], starts[(int) code + 1] - starts[(int) code]);
    }

    public int size() {
        return size;
    }

    public long bytes() {
        return bytes.length + 3L * Integer.BYTES * starts.length + (long) Long.BYTES * slots.length;
    }
}
