package org.primecube.spark.kernel.expression;

import java.math.BigDecimal;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** A sum, difference or product of doubles. An operand with a scale is an unscaled decimal, and one with {@link #BITS} a double. */
public record Floating(Operator operator, VectorExpression left, int leftScale, VectorExpression right, int rightScale)
        implements VectorExpression {
    public static final int BITS = -1;
    private static final long EXACT_IN_A_DOUBLE = 1L << 53;

    @Override
    public void evaluate(Batch batch, Vector into) {
        Vector first = batch.evaluate(left);
        Vector second = batch.evaluate(right);
        double leftUnit = Math.pow(10, leftScale);
        double rightUnit = Math.pow(10, rightScale);
        into.hasNull = first.hasNull || second.hasNull;
        for (int row = 0; row < batch.size; row++) {
            if (first.codes[row] == Vector.NULL || second.codes[row] == Vector.NULL) {
                into.codes[row] = Vector.NULL;
            } else {
                double one = value(first.codes[row], leftScale, leftUnit);
                double other = value(second.codes[row], rightScale, rightUnit);
                into.codes[row] = LongCodec.bits(
                        operator == Operator.MULTIPLY
                                ? one * other
                                : operator == Operator.ADD ? one + other : one - other);
            }
        }
    }

    /** An operand as a double. One division of two exact doubles rounds as converting the decimal does. */
    private static double value(long code, int scale, double unit) {
        return scale == BITS
                ? Double.longBitsToDouble(code)
                : code > -EXACT_IN_A_DOUBLE && code < EXACT_IN_A_DOUBLE
                        ? code / unit
                        : BigDecimal.valueOf(code, scale).doubleValue();
    }
}
