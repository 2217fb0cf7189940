package org.primecube.spark.kernel;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.exact.DistinctValues;

/** The distinct values of each group. It yields their number, and the set itself where a later step merges it. */
public final class DistinctCount extends Accumulator {
    private static final int SET_BYTES = 96;

    public enum Yield {
        COUNT,
        STATE
    }

    private final Formula argument;
    private final Yield result;
    private DistinctValues[] sets = {};
    private long bytes;

    public DistinctCount(Formula argument, Yield result) {
        this.argument = argument;
        this.result = result;
    }

    @Override
    List<DataType> types() {
        return List.of(result == Yield.COUNT ? DataTypes.LongType : DataTypes.BinaryType);
    }

    @Override
    void reserve(int groups) {
        if (sets.length < groups) {
            int before = sets.length;
            sets = Arrays.copyOf(sets, Math.max(groups, before * 3 / 2));
            for (int group = before; group < sets.length; group++) {
                sets[group] = new DistinctValues();
            }
        }
    }

    @Override
    void add(Batch batch, int[] groups) {
        long[] values = batch.evaluate(argument).codes;
        for (int row = 0; row < batch.size; row++) {
            if (groups[row] != 0 && values[row] != Vector.NULL) {
                bytes += sets[groups[row]].addNumber(values[row]);
            }
        }
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        for (int group : groups) {
            block.writeBytes(sets[group].state());
        }
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        for (int index = 0; index < count; index++) {
            sets[groups[index]].merge(block.readBytes());
        }
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        row[first] = result == Yield.COUNT ? (Object) sets[group].count() : sets[group].state();
    }

    @Override
    long bytes() {
        return bytes + (long) SET_BYTES * sets.length;
    }
}
