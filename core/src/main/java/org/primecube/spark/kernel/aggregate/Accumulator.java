package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.Vector;

/** The states of one aggregate for all the groups of a task. Group 0 takes the rows that are not wanted, and is never read. */
public abstract class Accumulator {
    /** Makes an aggregate's accumulator. It is what the driver sends to each task. */
    public interface Factory extends Serializable {
        Accumulator create();

        /** One that may share its work with the table's earlier accumulators. */
        default Accumulator create(List<Accumulator> earlier) {
            return create();
        }
    }

    /** The types of the columns that {@link #finish} fills. */
    abstract List<DataType> types();

    abstract void reserve(int groups);

    /** Takes in the selected rows of a batch. */
    abstract void add(Batch batch, int[] groups);

    /** Writes the states of some groups. {@code buffer} has room for a long for each. */
    abstract void write(Block block, int[] groups, long[] buffer);

    /** Takes in the states that {@link #write} wrote. */
    abstract void merge(Block block, int[] groups, int count);

    /** Takes in what a later round has worked out for this aggregate alone: see {@link Supplement}. */
    void supplement(Block block, int[] groups, int count) {
        throw new IllegalStateException("the aggregate has no later round");
    }

    abstract void finish(int group, @Nullable Object[] row, int first);

    /** The finished value as a code, where it is one number. Throws {@link org.primecube.spark.kernel.expression.Arithmetic.Overflow} where that is too large for a code. */
    long code(int group) {
        throw new IllegalStateException("the aggregate is no number");
    }

    /** The finished value of a group, even where it is too large for a code. */
    @Nullable
    BigInteger exact(int group) {
        long code = code(group);
        return code == Vector.NULL ? null : BigInteger.valueOf(code);
    }

    abstract long bytes();

    /** Whether its states are codes of a dictionary. */
    boolean holdsTexts() {
        return false;
    }

    /** About the memory that its states take in a merge, beyond a few longs for each group and twice the bytes that they are written as. */
    long expandedBytes() {
        return 0;
    }

    static long[] gather(long[] states, int[] groups, long[] buffer) {
        for (int index = 0; index < groups.length; index++) {
            buffer[index] = states[groups[index]];
        }
        return buffer;
    }
}
