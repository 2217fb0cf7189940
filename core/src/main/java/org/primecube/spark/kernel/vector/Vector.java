package org.primecube.spark.kernel.vector;

import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The codes of one expression for the selected rows of a batch. A vector lives as long as its task, and is filled again for each batch. */
public final class Vector {
    /** The code of null. Arithmetic keeps below it, and a 64-bit column that holds it is refused. */
    public static final long NULL = 0x8000_5EED_C0DE_F00DL;

    public long[] codes = {};
    public boolean hasNull;

    /**
     * Where values of 128 bits have been asked for, their upper halves, and {@link #codes} their lower. An upper half of {@link #NULL} marks a
     * null, and no decimal of 38 digits has it.
     */
    public long[] highs = {};
    /** An n such that no value is beyond ±2^n, or -1 while none is known. */
    public int bits = -1;

    public final Dictionary dictionary;
    /** What the expression remembers from batch to batch. */
    public @Nullable Object memory;

    public long version = -1;

    public Vector() {
        this(new Dictionary());
    }

    public Vector(Dictionary dictionary) {
        this.dictionary = dictionary;
    }

    public @Nullable BigInteger number(int row) {
        return codes[row] == NULL ? null : BigInteger.valueOf(codes[row]);
    }

    /** Turns the codes from those of another dictionary, which must be the same one each time, into those of its own. */
    public void translate(Dictionary other, int count) {
        if (memory == null) {
            memory = grown(new long[0], other.size(), NULL);
        }
        long[] own = (long[]) memory;
        for (int row = 0; row < count; row++) {
            if (codes[row] != NULL) {
                int code = (int) codes[row];
                if (own[code] == NULL) {
                    own[code] = dictionary.code(other.text(code));
                }
                codes[row] = own[code];
            }
        }
    }

    /** Finds the bits of codes that were read as they stood, none of them null, and refuses one that would pass for null. */
    public void checkLongs(int count) {
        long any = 0;
        for (int row = 0; row < count; row++) {
            any |= codes[row] ^ (codes[row] >> 63);
        }
        bits = Long.SIZE - Long.numberOfLeadingZeros(any);
        for (int row = 0; bits == Long.SIZE - 1 && row < count; row++) {
            LongCodec.checked(codes[row]);
        }
    }

    /** The array with room for so many entries, where the new ones are {@code empty}. */
    public static long[] grown(long[] codes, int count, long empty) {
        if (codes.length >= count) {
            return codes;
        }
        long[] grown = Arrays.copyOf(codes, Math.max(count, codes.length * 2));
        Arrays.fill(grown, codes.length, grown.length, empty);
        return grown;
    }

    /** Sets one value of 128 bits. */
    public void setWide(int row, @Nullable BigInteger value) {
        codes[row] = value == null ? NULL : value.longValue();
        highs[row] = value == null ? NULL : value.shiftRight(Long.SIZE).longValue();
        hasNull |= value == null;
    }

    public long[] reserveHighs(int count) {
        if (highs.length < count) {
            highs = new long[count];
        }
        return highs;
    }

    public long[] reserve(int count) {
        if (codes.length < count) {
            codes = new long[count];
        }
        return codes;
    }
}
