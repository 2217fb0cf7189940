package org.primecube.spark.kernel.aggregate;

import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.Vector;

/** The number of each group's rows. */
final class RowCount extends Accumulator {
    private long[] counts = {};

    @Override
    List<DataType> types() {
        return List.of(DataTypes.LongType);
    }

    @Override
    void reserve(int groups) {
        counts = Vector.grown(counts, groups, 0);
    }

    @Override
    void add(Batch batch, int[] groups) {
        for (int row = 0; row < batch.size; row++) {
            counts[groups[row]]++;
        }
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        block.writeCodes(gather(counts, groups, buffer), groups.length);
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        long[] more = block.readCodes(count);
        for (int index = 0; index < count; index++) {
            counts[groups[index]] += more[index];
        }
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        row[first] = counts[group];
    }

    @Override
    long bytes() {
        return (long) Long.BYTES * counts.length;
    }
}
