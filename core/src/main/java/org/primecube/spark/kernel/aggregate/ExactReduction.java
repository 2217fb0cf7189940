package org.primecube.spark.kernel.aggregate;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.AggregateFunction.Merge;
import org.primecube.algebra.type.Numbers;
import org.primecube.algebra.type.Type;
import org.primecube.spark.kernel.expression.Arithmetic;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.Vector;

/**
 * Sums, minima or maxima of unscaled decimals, kept in longs. A value that would overflow its long moves to a big integer beside it, so no
 * digit is lost.
 */
public final class ExactReduction extends Accumulator {
    private static final long LIMIT = 1L << 62;

    private final Merge merge;
    private final VectorExpression argument;
    private final Type type;
    private final int digits;
    private final String measure;
    private final Vector incoming = new Vector();
    private final Map<Integer, BigInteger> carried = new HashMap<>();
    private long[] states = {};

    /** @param type the result's, whose scale the argument has */
    public ExactReduction(Merge merge, VectorExpression argument, Type type, String measure) {
        this.merge = merge;
        this.argument = argument;
        this.type = type;
        this.digits = Math.min(type.precision(), Type.MAX_DIGITS);
        this.measure = measure;
    }

    @Override
    List<DataType> types() {
        return List.of(Numbers.isLong(type) ? DataTypes.LongType : DataTypes.createDecimalType(digits, type.scale()));
    }

    @Override
    void reserve(int groups) {
        states = Vector.grown(states, groups, Vector.NULL);
    }

    @Override
    void add(Batch batch, int[] groups) {
        Vector values;
        try {
            values = batch.evaluate(argument);
        } catch (Arithmetic.Overflow e) {
            for (int row = 0; row < batch.size; row++) {
                BigInteger value = groups[row] == 0 ? null : argument.exact(batch, row);
                if (value != null) {
                    carry(groups[row], checked(value));
                }
            }
            return;
        }
        combine(values.codes, groups, batch.size);
    }

    private BigInteger checked(BigInteger unscaled) {
        return Numbers.fit(new BigDecimal(unscaled), 0, measure).unscaledValue();
    }

    private void combine(long[] values, int[] groups, int count) {
        if (merge == Merge.ADD) {
            sum(values, groups, count);
            return;
        }
        boolean least = merge == Merge.MIN;
        for (int row = 0; row < count; row++) {
            long state = states[groups[row]];
            if (values[row] != Vector.NULL && (state == Vector.NULL || values[row] < state == least)) {
                states[groups[row]] = values[row];
            }
        }
    }

    /** Adds up a batch. A sum stays within ±2^62, and a term that is null falls outside that range, so one test finds both overflow and null. */
    private void sum(long[] values, int[] groups, int count) {
        long[] sums = states;
        for (int row = 0; row < count; row++) {
            long state = sums[groups[row]];
            long value = values[row];
            long after = (state == Vector.NULL ? 0 : state) + value;
            if (((value + LIMIT) | (after + LIMIT)) >= 0) {
                sums[groups[row]] = after;
            } else if (value != Vector.NULL) {
                carry(groups[row], BigInteger.valueOf(value));
            }
        }
    }

    private void carry(int group, BigInteger value) {
        carried.merge(group, withState(group, value), this::combine);
        states[group] = Vector.NULL;
    }

    private BigInteger withState(int group, BigInteger value) {
        return states[group] == Vector.NULL ? value : combine(value, BigInteger.valueOf(states[group]));
    }

    private BigInteger combine(BigInteger left, BigInteger right) {
        return switch (merge) {
            case ADD -> left.add(right);
            case MIN -> left.min(right);
            case MAX -> left.max(right);
            case STATE -> throw new IllegalStateException("a state is no number");
        };
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        block.writeCodes(gather(states, groups, buffer), groups.length);
        for (int index = 0; !carried.isEmpty() && index < groups.length; index++) {
            BigInteger large = carried.get(groups[index]);
            if (large != null) {
                block.writeInt(index);
                block.writeBytes(large.toByteArray());
            }
        }
        block.writeInt(-1);
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        block.readCodes(incoming, count);
        combine(incoming.codes, groups, count);
        for (int index = block.readInt(); index >= 0; index = block.readInt()) {
            carry(groups[index], new BigInteger(block.readBytes()));
        }
    }

    private boolean isLarge(int group) {
        return !carried.isEmpty() && carried.containsKey(group);
    }

    @Override
    long code(int group) {
        if (isLarge(group)) {
            throw new Arithmetic.Overflow();
        }
        return states[group];
    }

    @Override
    @Nullable
    BigInteger exact(int group) {
        BigInteger large = carried.get(group);
        return large == null ? super.exact(group) : checked(withState(group, large));
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        if (isLarge(group)) {
            row[first] = Decimal.apply(new BigDecimal(exact(group), type.scale()), digits, type.scale());
        } else if (states[group] == Vector.NULL) {
            row[first] = null;
        } else {
            row[first] =
                    Numbers.isLong(type) ? (Object) states[group] : Decimal.apply(states[group], digits, type.scale());
        }
    }

    @Override
    long bytes() {
        return (long) Long.BYTES * states.length + 128L * carried.size();
    }
}
