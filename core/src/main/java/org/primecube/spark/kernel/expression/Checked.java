package org.primecube.spark.kernel.expression;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Numbers;
import org.primecube.algebra.type.Type;
import org.primecube.spark.kernel.vector.Vector;

/**
 * An exact number that must have at most 38 digits. A vector holds no larger one, so only single rows are looked at.
 *
 * @param spare how many of its last digits do not count if they are zeros: its scale within an expression, and none where it is stored
 */
public record Checked(VectorExpression value, int spare, String measure) implements VectorExpression {
    @Override
    public void evaluate(Batch batch, Vector into) {
        into.copy(batch.evaluate(value), batch.size);
    }

    @Override
    public @Nullable BigInteger exact(Batch batch, int row) {
        BigInteger unscaled = value.exact(batch, row);
        if (unscaled != null && unscaled.bitLength() > Arithmetic.MOST_WIDE_BITS) {
            BigDecimal shortest = new BigDecimal(unscaled, spare).stripTrailingZeros();
            if (shortest.precision() - Math.min(0, shortest.scale()) > Type.MAX_DIGITS) {
                throw Numbers.overflow(measure);
            }
        }
        return unscaled;
    }
}
