package org.primecube.spark.kernel;

import java.util.Arrays;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.array.ByteArrayMethods;
import org.apache.spark.unsafe.types.UTF8String;

/** Numbers texts in the order in which they are met. They lie end to end in one array, so that finding one touches little memory. */
public final class Dictionary {
    private byte[] bytes = new byte[64];
    /** Text n lies from starts[n] to starts[n + 1]. */
    private int[] starts = new int[8];
    /** A text's hash, and its code plus one. */
    private long[] slots = new long[8];

    private int size;

    /** The text may lie in a buffer that is about to be reused. */
    int code(UTF8String text) {
        Object base = text.getBaseObject();
        long offset = text.getBaseOffset();
        int length = text.numBytes();
        int hash = hash(base, offset, length);
        int slot = hash & (slots.length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            int code = (int) slots[slot] - 1;
            if ((int) (slots[slot] >>> 32) == hash
                    && starts[code + 1] - starts[code] == length
                    && ByteArrayMethods.arrayEquals(
                            base, offset, bytes, (long) Platform.BYTE_ARRAY_OFFSET + starts[code], length)) {
                return code;
            }
        }
        return add(text.getBytes(), hash, slot);
    }

    private static int hash(Object base, long offset, int length) {
        long hash = length;
        int done = 0;
        for (; done + Long.BYTES <= length; done += Long.BYTES) {
            hash = (Long.rotateLeft(hash, 27) ^ Platform.getLong(base, offset + done)) * 0x9E3779B97F4A7C15L;
        }
        for (; done < length; done++) {
            hash = hash * 257 + Platform.getByte(base, offset + done);
        }
        return (int) (((hash ^ hash >>> 32) * 0xBF58476D1CE4E5B9L) >>> 32);
    }

    private int add(byte[] text, int hash, int slot) {
        int end = Math.addExact(starts[size], text.length);
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.max(end, Math.min(Integer.MAX_VALUE - 8, bytes.length * 2L)));
        }
        System.arraycopy(text, 0, bytes, starts[size], text.length);
        if (size + 2 > starts.length) {
            starts = Arrays.copyOf(starts, starts.length * 2);
        }
        starts[++size] = end;
        slots[slot] = (long) hash << 32 | size;
        if (size * 2 > slots.length) {
            slots = GroupIndex.rehashed(slots, slots.length * 2);
        }
        return size - 1;
    }

    UTF8String text(long code) {
        return UTF8String.fromBytes(bytes, starts[(int) code], starts[(int) code + 1] - starts[(int) code]);
    }

    int size() {
        return size;
    }

    long bytes() {
        return bytes.length + (long) Integer.BYTES * starts.length + (long) Long.BYTES * slots.length;
    }
}
