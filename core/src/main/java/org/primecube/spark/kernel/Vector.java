package org.primecube.spark.kernel;

import org.jspecify.annotations.Nullable;

/** The codes of one formula for the selected rows of a batch. It lives as long as its task, and is filled again for each batch. */
public final class Vector {
    /** The code of null. Arithmetic keeps below it, and a 64-bit column that holds it is refused. */
    public static final long NULL = 0x8000_5EED_C0DE_F00DL;

    long[] codes = {};
    boolean hasNull;
    /** An n such that no value is beyond ±2^n, or -1 while none is known. */
    int bits = -1;

    final Dictionary dictionary = new Dictionary();
    /** What the formula remembers from batch to batch. */
    @Nullable
    Object memory;

    long version = -1;

    long[] reserve(int count) {
        if (codes.length < count) {
            codes = new long[count];
        }
        return codes;
    }
}
