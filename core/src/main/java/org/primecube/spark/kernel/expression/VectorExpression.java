package org.primecube.spark.kernel.expression;

import java.io.Serializable;
import java.math.BigInteger;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.vector.BroadcastValue;
import org.primecube.spark.kernel.vector.CodedColumn;
import org.primecube.spark.kernel.vector.Dictionary;
import org.primecube.spark.kernel.vector.Floats;
import org.primecube.spark.kernel.vector.KeyTable;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** An expression that the kernel evaluates for a batch of rows at a time. A condition is 1 or 0, and never null. */
public interface VectorExpression extends Serializable {
    void evaluate(Batch batch, Vector into);

    /** The value in one selected row, however large. */
    default @Nullable BigInteger exact(Batch batch, int row) {
        return batch.evaluate(this).number(row);
    }

    /** A column of the rows. Where arithmetic has {@code computed} it, a NaN is a result and not a missing value. */
    record Input(int index, LongCodec codec, boolean computed) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            batch.read(this, into);
            if (codec.isFloating() && (!computed || codec.form() == LongCodec.Form.FLOAT)) {
                Floats.normalize(codec, into, batch.size);
            }
        }

        @Override
        public @Nullable BigInteger exact(Batch batch, int row) {
            return batch.exact(this, row);
        }
    }

    record Constant(long code) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            Arrays.fill(into.codes, 0, batch.size, code);
            into.hasNull = code == Vector.NULL;
            into.bits = into.hasNull ? 0 : Long.SIZE - Long.numberOfLeadingZeros(Math.abs(code));
        }
    }

    /** A comparison of two values with one scale, {@code and} or {@code or}. {@code not} and {@code is null} read only the left. */
    record Condition(Operator operator, VectorExpression left, VectorExpression right) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            long[] lefts;
            long[] rights;
            try {
                lefts = batch.evaluate(left).codes;
                rights = batch.evaluate(right).codes;
            } catch (Arithmetic.Overflow e) {
                evaluateExactly(batch, into);
                return;
            }
            long[] codes = into.codes;
            for (int row = 0; row < batch.size; row++) {
                codes[row] = operator == Operator.AND
                        ? lefts[row] & rights[row]
                        : operator == Operator.OR ? lefts[row] | rights[row] : holds(lefts[row], rights[row]) ? 1 : 0;
            }
        }

        private void evaluateExactly(Batch batch, Vector into) {
            for (int row = 0; row < batch.size; row++) {
                BigInteger first = left.exact(batch, row);
                BigInteger second = right.exact(batch, row);
                into.codes[row] =
                        holds(first == null || second == null ? Vector.NULL : first.compareTo(second), 0) ? 1 : 0;
            }
        }

        private boolean holds(long first, long second) {
            if (first == Vector.NULL || second == Vector.NULL) {
                return operator == Operator.IS_NULL;
            }
            return switch (operator) {
                case NOT -> first == 0;
                case EQUAL -> first == second;
                case NOT_EQUAL -> first != second;
                case LESS -> first < second;
                case AT_MOST -> first <= second;
                case IS_NULL -> false;
                default -> throw new IllegalStateException(operator + " is no comparison");
            };
        }
    }

    record Choice(VectorExpression condition, VectorExpression then, VectorExpression otherwise)
            implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            long[] holds = batch.evaluate(condition).codes;
            Vector first = batch.evaluate(then);
            Vector second = batch.evaluate(otherwise);
            for (int row = 0; row < batch.size; row++) {
                into.codes[row] = holds[row] != 0 ? first.codes[row] : second.codes[row];
            }
            into.hasNull = first.hasNull || second.hasNull;
        }

        @Override
        public @Nullable BigInteger exact(Batch batch, int row) {
            return (batch.evaluate(condition).codes[row] != 0 ? then : otherwise).exact(batch, row);
        }
    }

    /** What a broadcast table has for a key. */
    record Lookup(VectorExpression key, BroadcastValue<KeyTable> table) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            table.value().find(batch.evaluate(key).codes, into.codes, batch.size);
        }
    }

    /** A text's code in a broadcast dictionary, or -1 where that lacks it. Each text of a task is looked up once. */
    record TextCode(VectorExpression text, BroadcastValue<Dictionary> dictionary) implements VectorExpression {
        private static final class Known {
            long[] codes = {};
            int count;
        }

        @Override
        public void evaluate(Batch batch, Vector into) {
            Vector texts = batch.evaluate(text);
            if (into.memory == null) {
                into.memory = new Known();
            }
            Known known = (Known) into.memory;
            known.codes = Vector.grown(known.codes, texts.dictionary.size(), Vector.NULL);
            long[] codes = known.codes;
            Dictionary table = dictionary.value();
            for (; known.count < texts.dictionary.size(); known.count++) {
                codes[known.count] = table.find(texts.dictionary.text(known.count));
            }
            for (int row = 0; row < batch.size; row++) {
                into.codes[row] = texts.codes[row] == Vector.NULL ? Vector.NULL : codes[(int) texts.codes[row]];
            }
            into.hasNull = texts.hasNull;
        }
    }

    /** What a broadcast column has in a row. */
    record Fetch(VectorExpression row, BroadcastValue<CodedColumn> column) implements VectorExpression {
        @Override
        public void evaluate(Batch batch, Vector into) {
            column.value().read(batch.evaluate(row).codes, into, batch.size);
        }
    }

    /** The day in a time zone of a timestamp in microseconds. */
    record Day(VectorExpression micros, ZoneId zone) implements VectorExpression {
        private static final long MICROS_A_DAY = 86_400_000_000L;

        public static long of(long micros, ZoneId zone) {
            int seconds = (zone instanceof ZoneOffset fixed
                            ? fixed
                            : zone.getRules().getOffset(LongCodec.instant(micros)))
                    .getTotalSeconds();
            return Math.floorDiv(micros + seconds * 1_000_000L, MICROS_A_DAY);
        }

        @Override
        public void evaluate(Batch batch, Vector into) {
            Vector times = batch.evaluate(micros);
            for (int row = 0; row < batch.size; row++) {
                into.codes[row] = times.codes[row] == Vector.NULL ? Vector.NULL : of(times.codes[row], zone);
            }
            into.hasNull = times.hasNull;
        }
    }
}
