package org.primecube.spark.kernel.probe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.BroadcastValue;
import org.primecube.spark.kernel.vector.KeyTable;
import org.primecube.spark.kernel.vector.Vector;

/**
 * Counts the facts whose key is not in a broadcast dimension.
 *
 * @param code the key as the dimension's table codes it: from {@code low} to {@code high} for a member
 * @param present 1 for a member's code, or null where the range has no gaps
 * @param dices the conditions that read the dimension
 */
public record OrphanProbe(
        CodedExpression key,
        VectorExpression code,
        long low,
        long high,
        @Nullable BroadcastValue<KeyTable> present,
        List<VectorExpression> dices,
        Observation observation)
        implements Probe {
    @Override
    public boolean precedes(VectorExpression condition) {
        return dices.contains(condition);
    }

    @Override
    public void observe(Batch batch) {
        Vector keys = batch.evaluate(key.expression());
        long[] codes = batch.evaluate(code).codes;
        KeyTable members = present == null ? null : present.value();
        if (members == null && areInRange(codes, batch.size)) {
            return;
        }
        for (int row = 0; row < batch.size; row++) {
            long own = codes[row];
            boolean member = members == null ? own >= low && own <= high : members.find(own) == 1;
            if (!member && keys.codes[row] != Vector.NULL) {
                if (observation.count() == 0) {
                    observation.note(key.codec().value(keys.codes[row], keys.dictionary));
                }
                observation.count(1);
            }
        }
    }

    /**
     * Whether all the codes lie in the table's range. The loop has no branch, so that the JIT compiler vectorizes it. A difference that
     * overflows leaves one of the two negative.
     */
    private boolean areInRange(long[] codes, int count) {
        long signs = high - low;
        for (int row = 0; row < count; row++) {
            signs |= (codes[row] - low) | (high - codes[row]);
        }
        return signs >= 0;
    }
}
