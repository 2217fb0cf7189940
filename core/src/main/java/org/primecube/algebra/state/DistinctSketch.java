package org.primecube.algebra.state;

import org.primecube.algebra.type.Numbers;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * An approximate distinct count from the k least hashes of the values. Below k values it is exact; above, its standard error is 1/√k, 0.8%.
 */
public final class DistinctSketch implements CodedSummary {
    private static final int KEPT = 16_384;

    private Counts hashes = new Counts();

    /** No hash above this is among the k least. */
    private long limit = Long.MAX_VALUE;

    @Override
    public void add(Object value) {
        Long code = Numbers.code(value);
        if (code == null) {
            addText(UTF8String.fromString(value.toString()));
        } else {
            addNumber(code);
        }
    }

    @Override
    public int addNumber(long number) {
        return keep(XXH64.hashLong(number, 0) >>> 1);
    }

    /** As {@link #addNumber}. */
    public int addText(UTF8String text) {
        return keep(XXH64.hashUTF8String(text, 0) >>> 1);
    }

    private int keep(long hash) {
        if (hash > limit) {
            return 0;
        }
        int grown = hashes.add(hash, 1);
        if (hashes.size() > KEPT * 5 / 4) {
            long[] least = least();
            limit = least[KEPT - 1];
            hashes = new Counts();
            Arrays.stream(least).forEach(kept -> hashes.add(kept, 1));
        }
        return grown;
    }

    private long[] least() {
        return Arrays.copyOf(hashes.sorted(), Math.min(hashes.size(), KEPT));
    }

    @Override
    public void merge(DataInput state) throws IOException {
        for (int count = state.readInt(); count > 0; count--) {
            keep(state.readLong());
        }
    }

    @Override
    public void write(DataOutput state) throws IOException {
        long[] least = least();
        state.writeInt(least.length);
        for (long hash : least) {
            state.writeLong(hash);
        }
    }

    @Override
    public Object finish() {
        return BigDecimal.valueOf(
                hashes.size() < KEPT ? hashes.size() : Math.round((KEPT - 1) / (least()[KEPT - 1] / 0x1p63)));
    }
}
