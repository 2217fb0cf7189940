package org.primecube.spark.kernel.expression;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.vector.Vector;

/**
 * A sum, difference or product of unscaled decimals, in longs where the batch allows and else in 128 bits. Where a result may leave those too,
 * the batch is given up with {@link Overflow}, and its reader asks for the rows one by one.
 */
public record Arithmetic(Operator operator, VectorExpression left, VectorExpression right) implements VectorExpression {
    /** No number of so many bits has over 38 digits. */
    public static final int MOST_WIDE_BITS = 126;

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
        int size = batch.size;
        into.hasNull = first.hasNull || second.hasNull;
        int leftBits = first.magnitude(size);
        int rightBits = second.magnitude(size);
        int bits = operator == Operator.MULTIPLY ? leftBits + rightBits : Math.max(leftBits, rightBits) + 1;
        if (!first.wide && !second.wide && (bits <= MOST_BITS || staysWithin(MOST_BITS, first, second, size))) {
            into.bits = Math.min(bits, MOST_BITS);
            inLongs(first.codes, second.codes, into, size);
        } else if (bits <= MOST_WIDE_BITS || staysWithin(MOST_WIDE_BITS, first, second, size)) {
            inHalves(first, second, into, size);
        } else {
            throw new Overflow();
        }
    }

    private void inLongs(long[] lefts, long[] rights, Vector into, int size) {
        long[] codes = into.codes;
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
        if (into.hasNull) {
            passNulls(lefts, rights, codes, size);
        }
    }

    private void inHalves(Vector first, Vector second, Vector into, int size) {
        long[] lefts = first.codes;
        long[] rights = second.codes;
        long[] leftHighs = first.upperHalves(size);
        long[] rightHighs = second.upperHalves(size);
        long[] lows = into.codes;
        long[] highs = into.reserveHighs(size);
        if (operator == Operator.MULTIPLY) {
            for (int row = 0; row < size; row++) {
                long one = lefts[row];
                long other = rights[row];
                lows[row] = one * other;
                // multiplyHigh takes the lower halves as signed, so each one's sign bit moves to its upper half.
                highs[row] = Math.multiplyHigh(one, other)
                        + (leftHighs[row] + (one >>> 63)) * other
                        + (rightHighs[row] + (other >>> 63)) * one;
            }
        } else if (operator == Operator.ADD) {
            for (int row = 0; row < size; row++) {
                lows[row] = lefts[row] + rights[row];
                highs[row] = leftHighs[row] + rightHighs[row] + carry(lefts[row], rights[row]);
            }
        } else {
            for (int row = 0; row < size; row++) {
                lows[row] = lefts[row] - rights[row];
                highs[row] = leftHighs[row] - rightHighs[row] - carry(lows[row], rights[row]);
            }
        }
        if (into.hasNull) {
            passNulls(leftHighs, rightHighs, highs, size);
        }
        into.narrow(size);
    }

    /** What the sum of two lower halves carries to the upper. */
    public static long carry(long left, long right) {
        return ((left & right) | ((left | right) & ~(left + right))) >>> 63;
    }

    /** Makes a result null where an operand is. */
    static void passNulls(long[] lefts, long[] rights, long[] results, int size) {
        for (int row = 0; row < size; row++) {
            long present = Conditions.differ(lefts[row], Vector.NULL) & Conditions.differ(rights[row], Vector.NULL);
            results[row] = Vector.NULL ^ ((results[row] ^ Vector.NULL) & -present);
        }
    }

    /**
     * Whether all the results have room in so many bits. The operands' bits are only a bound, and a loose one after several factors, so this
     * computes in doubles, which tell to well within a bit.
     */
    private boolean staysWithin(int bits, Vector first, Vector second, int size) {
        double limit = Math.scalb(1.0, bits - 1);
        for (int row = 0; row < size; row++) {
            double one = roughly(first, row);
            double other = roughly(second, row);
            if ((operator == Operator.MULTIPLY ? one * other : one + other) >= limit
                    && !first.isNull(row)
                    && !second.isNull(row)) {
                return false;
            }
        }
        return true;
    }

    private static double roughly(Vector vector, int row) {
        long low = vector.codes[row];
        return Math.abs((double) low + (vector.wide ? (double) (vector.highs[row] + (low >>> 63)) * 0x1p64 : 0));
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
