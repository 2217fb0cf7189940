package org.primecube.spark.kernel.parquet;

import java.util.Arrays;
import org.primecube.spark.kernel.vector.Vector;

/** Which rows of a page have a value, as a bit for each. */
final class NullMask {
    private long[] words = {};

    /** How many values come before each word. */
    private int[] ranks = {};

    /** Takes the rows whose definition level is {@code depth}, and returns how many they are. */
    int load(RleDecoder levels, int depth, int rows) {
        int count = rows / Long.SIZE + 2;
        if (words.length < count) {
            words = new long[count];
            ranks = new int[count];
        }
        Arrays.fill(words, 0, count, 0);
        levels.mark(depth, words);
        int values = 0;
        for (int word = 0; word < count; word++) {
            ranks[word] = values;
            values += Long.bitCount(words[word]);
        }
        return values;
    }

    /** How many values come before a row. */
    int rank(int row) {
        return ranks[row >>> 6] + Long.bitCount(words[row >>> 6] & ~(-1L << row));
    }

    /** Gives the places among the values of those of the rows {@code first + rows[i]} that have one, and returns how many they are. */
    int places(int first, int[] rows, int count, int[] into) {
        int found = 0;
        for (int index = 0; index < count; index++) {
            int row = first + rows[index];
            into[found] = rank(row);
            found += (int) (words[row >>> 6] >>> row) & 1;
        }
        return found;
    }

    /** Moves the {@code found} values at the start of {@code codes} to their rows, with nulls between. No branch depends on the data. */
    void spread(int first, int[] rows, int count, long[] codes, int found) {
        long[] bits = words;
        int source = found;
        for (int index = count - 1; index >= 0; index--) {
            int row = first + rows[index];
            long present = (bits[row >>> 6] >>> row) & 1;
            source -= (int) present;
            codes[index] = Vector.NULL ^ ((codes[source] ^ Vector.NULL) & -present);
        }
    }
}
