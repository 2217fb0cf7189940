package org.primecube.spark.kernel.expression;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.vector.Floats;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Arithmetic on two doubles. */
public record Floating(Operator operator, VectorExpression left, VectorExpression right) implements VectorExpression {
    /** An exact number as the nearest double. */
    public record Converted(VectorExpression number, int scale) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            Vector values;
            try {
                values = batch.evaluate(number);
            } catch (Arithmetic.Overflow e) {
                evaluateExactly(batch, into);
                return;
            }
            long[] lows = values.codes;
            long[] highs = values.upperHalves(batch.size);
            into.hasNull = values.hasNull;
            for (int row = 0; row < batch.size; row++) {
                into.codes[row] = highs[row] == Vector.NULL
                        ? Vector.NULL
                        : Double.doubleToRawLongBits(Floats.ofDecimal(highs[row], lows[row], scale));
            }
        }

        private void evaluateExactly(Batch batch, Vector into) {
            into.hasNull = true;
            for (int row = 0; row < batch.size; row++) {
                BigInteger value = number.exact(batch, row);
                into.codes[row] =
                        value == null ? Vector.NULL : LongCodec.bits(new BigDecimal(value, scale).doubleValue());
            }
        }
    }

    /** Doubles as longs that compare as they do. */
    public record Ranked(VectorExpression value) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            Vector values = batch.evaluate(value);
            long[] bits = values.codes;
            long[] codes = into.codes;
            for (int row = 0; row < batch.size; row++) {
                codes[row] = Floats.rank(bits[row]);
            }
            into.hasNull = values.hasNull;
            if (into.hasNull) {
                Arithmetic.passNulls(bits, bits, codes, batch.size);
            }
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
        if (operator == Operator.MULTIPLY) {
            for (int row = 0; row < size; row++) {
                codes[row] = code(value(lefts[row]) * value(rights[row]));
            }
        } else if (operator == Operator.ADD || operator == Operator.SUBTRACT) {
            double sign = operator == Operator.ADD ? 1 : -1;
            for (int row = 0; row < size; row++) {
                codes[row] = code(value(lefts[row]) + sign * value(rights[row]));
            }
        } else {
            for (int row = 0; row < size; row++) {
                double divisor = value(rights[row]);
                codes[row] = code(value(lefts[row]) / (divisor == 0 ? 1 : divisor));
            }
        }
        into.checkLongs(size);
        into.bits = -1;
        if (into.hasNull) {
            Arithmetic.passNulls(lefts, rights, codes, size);
        }
        if (operator == Operator.DIVIDE) {
            for (int row = 0; row < size; row++) {
                if (rights[row] == 0) {
                    codes[row] = Vector.NULL;
                    into.hasNull = true;
                }
            }
        }
    }

    /** Null is taken as zero, since its bits are those of a subnormal number, on which processors are slow. */
    private static double value(long code) {
        return Double.longBitsToDouble(code & -Conditions.differ(code, Vector.NULL));
    }

    private static long code(double value) {
        return Double.doubleToLongBits(value + 0.0);
    }
}
