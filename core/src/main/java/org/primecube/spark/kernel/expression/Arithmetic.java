package org.primecube.spark.kernel.expression;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.vector.Vector;

/**
 * A sum, difference or product of unscaled decimals. Where a result may leave 62 bits, the batch is given up with {@link Overflow}, and its
 * reader asks for the rows one by one.
 */
public record Arithmetic(Operator operator, VectorExpression left, VectorExpression right) implements VectorExpression {
    private static final int MOST_BITS = 62;

    public static final class Overflow extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Overflow() {
            super(null, null, false, false);
        }
    }

    @Override
    public void evaluate(Batch batch, Vector into) {
        Vector first = batch.evaluate(left);
        Vector second = batch.evaluate(right);
        long[] lefts = first.codes;
        long[] rights = second.codes;
        long[] codes = into.codes;
        int size = batch.size;
        into.hasNull = first.hasNull || second.hasNull;
        int leftBits = bits(first, size);
        int rightBits = bits(second, size);
        into.bits = operator == Operator.MULTIPLY ? leftBits + rightBits : Math.max(leftBits, rightBits) + 1;
        if (into.bits > MOST_BITS) {
            into.bits = -1;
            check(lefts, rights, size);
        }
        if (operator == Operator.MULTIPLY) {
            for (int row = 0; row < size; row++) {
                codes[row] = lefts[row] * rights[row];
            }
        } else if (operator == Operator.ADD) {
            for (int row = 0; row < size; row++) {
                codes[row] = lefts[row] + rights[row];
            }
        } else {
            for (int row = 0; row < size; row++) {
                codes[row] = lefts[row] - rights[row];
            }
        }
        for (int row = 0; into.hasNull && row < size; row++) {
            codes[row] = lefts[row] == Vector.NULL || rights[row] == Vector.NULL ? Vector.NULL : codes[row];
        }
    }

    /**
     * Gives up the batch if a result may overflow. The operands' bits are only a bound, and a loose one after several factors, so this
     * computes in doubles, which tell to well within a bit.
     */
    private void check(long[] lefts, long[] rights, int size) {
        for (int row = 0; row < size; row++) {
            double first = Math.abs((double) lefts[row]);
            double second = Math.abs((double) rights[row]);
            if ((operator == Operator.MULTIPLY ? first * second : first + second) >= 1L << (MOST_BITS - 1)
                    && lefts[row] != Vector.NULL
                    && rights[row] != Vector.NULL) {
                throw new Overflow();
            }
        }
    }

    private static int bits(Vector vector, int size) {
        if (vector.bits >= 0) {
            return vector.bits;
        }
        long[] codes = vector.codes;
        long any = 0;
        if (vector.hasNull) {
            for (int row = 0; row < size; row++) {
                any |= codes[row] == Vector.NULL ? 0 : codes[row] ^ (codes[row] >> 63);
            }
        } else {
            for (int row = 0; row < size; row++) {
                any |= codes[row] ^ (codes[row] >> 63);
            }
        }
        vector.bits = Long.SIZE - Long.numberOfLeadingZeros(any);
        return vector.bits;
    }

    @Override
    public @Nullable BigInteger exact(Batch batch, int row) {
        BigInteger first = left.exact(batch, row);
        BigInteger second = right.exact(batch, row);
        if (first == null || second == null) {
            return null;
        }
        return operator == Operator.MULTIPLY
                ? first.multiply(second)
                : operator == Operator.ADD ? first.add(second) : first.subtract(second);
    }
}
