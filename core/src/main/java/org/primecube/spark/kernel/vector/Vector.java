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
    /** Whether some value is too large for a code, so that {@link #highs} counts. Only exact numbers of over 18 digits may be. */
    public boolean wide;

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
        if (isNull(row)) {
            return null;
        }
        return wide ? number(highs[row], codes[row]) : BigInteger.valueOf(codes[row]);
    }

    /** The number of 128 bits with these halves. */
    public static BigInteger number(long high, long low) {
        return BigInteger.valueOf(high + (low >>> 63)).shiftLeft(Long.SIZE).add(BigInteger.valueOf(low));
    }

    public boolean isNull(int row) {
        return (wide ? highs : codes)[row] == NULL;
    }

    /** The upper halves of the values, whether they are {@link #wide} or not. */
    public long[] upperHalves(int count) {
        if (!wide) {
            long[] upper = reserveHighs(count);
            for (int row = 0; row < count; row++) {
                upper[row] = codes[row] == NULL ? NULL : codes[row] >> 63;
            }
        }
        return highs;
    }

    /** Takes values that were set in 128 bits as codes if they all fit, and else as {@link #wide}. */
    public void narrow(int count) {
        long misfit = 0;
        long any = 0;
        for (int row = 0; row < count; row++) {
            long high = highs[row];
            if (high == NULL) {
                codes[row] = NULL;
            } else {
                misfit |= (high ^ (codes[row] >> 63)) | (codes[row] == NULL ? 1 : 0);
                any |= high ^ (high >> 63);
            }
        }
        wide = misfit != 0;
        bits = wide ? 2 * Long.SIZE - Long.numberOfLeadingZeros(any) : -1;
    }

    /** {@link #bits}, which is found if it is not known. */
    public int magnitude(int count) {
        if (bits < 0) {
            long any = 0;
            if (hasNull) {
                for (int row = 0; row < count; row++) {
                    any |= codes[row] == NULL ? 0 : codes[row] ^ (codes[row] >> 63);
                }
            } else {
                for (int row = 0; row < count; row++) {
                    any |= codes[row] ^ (codes[row] >> 63);
                }
            }
            bits = Long.SIZE - Long.numberOfLeadingZeros(any);
        }
        return bits;
    }

    /** Takes the numbers of another vector. */
    public void copy(Vector other, int count) {
        System.arraycopy(other.codes, 0, codes, 0, count);
        if (other.wide) {
            System.arraycopy(other.highs, 0, reserveHighs(count), 0, count);
        }
        wide = other.wide;
        hasNull = other.hasNull;
        bits = other.bits;
    }

    /** Turns the codes from those of another dictionary, which must be the same one each time, into those of its own. */
    public void translate(Dictionary other, int count) {
        long[] own = grown(memory == null ? new long[0] : (long[]) memory, other.size(), NULL);
        memory = own;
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
