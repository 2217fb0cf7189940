package org.primecube.spark.exact;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.TreeSet;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * An approximate distinct count from the k least hashes of the values. Below k values it is exact; above, its standard error is 1/√k, 0.8%.
 */
final class DistinctSketch implements Summary {
    private static final int KEPT = 16_384;

    private final TreeSet<Long> least = new TreeSet<>();

    @Override
    public void add(Object value) {
        UTF8String text = UTF8String.fromString(
                value instanceof Double number ? Double.toString(number + 0.0) : value.toString());
        keep(org.apache.spark.sql.catalyst.expressions.XXH64.hashUTF8String(text, 0) >>> 1);
    }

    private void keep(long hash) {
        if ((least.size() < KEPT || hash < least.last()) && least.add(hash) && least.size() > KEPT) {
            least.pollLast();
        }
    }

    @Override
    public void merge(DataInput state) throws IOException {
        for (int count = state.readInt(); count > 0; count--) {
            keep(state.readLong());
        }
    }

    @Override
    public void write(DataOutput state) throws IOException {
        state.writeInt(least.size());
        for (long hash : least) {
            state.writeLong(hash);
        }
    }

    @Override
    public Object finish() {
        return BigDecimal.valueOf(
                least.size() < KEPT ? least.size() : Math.round((KEPT - 1) / (least.last() / 0x1p63)));
    }
}
