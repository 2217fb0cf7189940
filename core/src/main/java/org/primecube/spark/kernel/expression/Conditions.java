package org.primecube.spark.kernel.expression;

import java.math.BigInteger;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.vector.Vector;

/** The loops of {@link VectorExpression.Condition}. They have no branch on a value, so their speed does not depend on how many rows pass. */
final class Conditions {
    private Conditions() {}

    /** 1 where the two differ, and else 0. */
    static long differ(long left, long right) {
        long bits = left ^ right;
        return (bits | -bits) >>> 63;
    }

    /** 1 where the left is less, and else 0: the sign of the difference, mended where that overflows. */
    private static long less(long left, long right) {
        long difference = left - right;
        return (difference ^ ((left ^ right) & (difference ^ left))) >>> 63;
    }

    static void evaluate(VectorExpression.Condition condition, Batch batch, long[] into) {
        Operator operator = condition.operator();
        Vector first;
        Vector second;
        try {
            first = batch.evaluate(condition.left());
            second = batch.evaluate(condition.right());
        } catch (Arithmetic.Overflow e) {
            compareExactly(condition, batch, into);
            return;
        }
        int size = batch.size;
        if (operator == Operator.IS_NULL) {
            long[] marks = first.wide ? first.highs : first.codes;
            for (int row = 0; row < size; row++) {
                into[row] = differ(marks[row], Vector.NULL) ^ 1;
            }
        } else if (operator == Operator.AND || operator == Operator.OR || operator == Operator.NOT) {
            connect(operator, first.codes, second.codes, into, size);
        } else {
            boolean wide = first.wide || second.wide;
            long[] lefts = wide ? first.upperHalves(size) : first.codes;
            long[] rights = wide ? second.upperHalves(size) : second.codes;
            if (wide) {
                compareWide(operator, first, second, into, size);
            } else {
                compare(operator, lefts, rights, into, size);
            }
            if (first.hasNull) {
                failNulls(lefts, into, size);
            }
            if (second.hasNull) {
                failNulls(rights, into, size);
            }
        }
    }

    static void failNulls(long[] marks, long[] into, int size) {
        for (int row = 0; row < size; row++) {
            into[row] &= differ(marks[row], Vector.NULL);
        }
    }

    private static void connect(Operator operator, long[] lefts, long[] rights, long[] into, int size) {
        if (operator == Operator.AND) {
            for (int row = 0; row < size; row++) {
                into[row] = lefts[row] & rights[row];
            }
        } else if (operator == Operator.OR) {
            for (int row = 0; row < size; row++) {
                into[row] = lefts[row] | rights[row];
            }
        } else {
            for (int row = 0; row < size; row++) {
                into[row] = differ(lefts[row], 0) ^ 1;
            }
        }
    }

    private static void compare(Operator operator, long[] lefts, long[] rights, long[] into, int size) {
        if (operator == Operator.EQUAL || operator == Operator.NOT_EQUAL) {
            long flip = operator == Operator.EQUAL ? 1 : 0;
            for (int row = 0; row < size; row++) {
                into[row] = differ(lefts[row], rights[row]) ^ flip;
            }
        } else if (operator == Operator.LESS) {
            for (int row = 0; row < size; row++) {
                into[row] = less(lefts[row], rights[row]);
            }
        } else {
            for (int row = 0; row < size; row++) {
                into[row] = less(rights[row], lefts[row]) ^ 1;
            }
        }
    }

    private static void compareWide(Operator operator, Vector first, Vector second, long[] into, int size) {
        long ifLess = outcome(operator, -1);
        long ifEqual = outcome(operator, 0);
        long ifGreater = outcome(operator, 1);
        for (int row = 0; row < size; row++) {
            long highsDiffer = differ(first.highs[row], second.highs[row]);
            long unequal = highsDiffer | differ(first.codes[row], second.codes[row]);
            long below = less(first.highs[row], second.highs[row])
                    | (~highsDiffer & less(first.codes[row] ^ Long.MIN_VALUE, second.codes[row] ^ Long.MIN_VALUE));
            into[row] = (below & ifLess) | (~unequal & ifEqual) | (unequal & ~below & ifGreater);
        }
    }

    private static void compareExactly(VectorExpression.Condition condition, Batch batch, long[] into) {
        for (int row = 0; row < batch.size; row++) {
            BigInteger first = condition.left().exact(batch, row);
            if (condition.operator() == Operator.IS_NULL) {
                into[row] = first == null ? 1 : 0;
            } else {
                BigInteger second = first == null ? null : condition.right().exact(batch, row);
                into[row] =
                        first == null || second == null ? 0 : outcome(condition.operator(), first.compareTo(second));
            }
        }
    }

    private static long outcome(Operator operator, int sign) {
        boolean holds = switch (operator) {
            case EQUAL -> sign == 0;
            case NOT_EQUAL -> sign != 0;
            case LESS -> sign < 0;
            case AT_MOST -> sign <= 0;
            default -> throw new IllegalStateException(operator + " is no comparison");
        };
        return holds ? 1 : 0;
    }
}
