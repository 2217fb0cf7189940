package org.primecube.spark.kernel.aggregate;

import static java.util.Objects.requireNonNull;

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
 * Sums, minima or maxima of unscaled decimals, kept in longs. What would overflow a long goes to 128 bits beside it, and what would overflow
 * those to a big integer, so no digit is lost. A group's result combines all three.
 */
public final class ExactReduction extends Accumulator {
    private static final long LIMIT = 1L << 62;

    private final Merge merge;
    private final VectorExpression argument;
    private final Type type;
    private final int digits;
    private final String measure;
    private final Vector incoming = new Vector();
    private final Vector incomingHighs = new Vector();
    private final Map<Integer, BigInteger> carried = new HashMap<>();
    private long[] states = {};
    /** The halves of the states of 128 bits, which are made when the first is needed. An upper half of null marks none. */
    private long[] lows = {};

    private long[] highs = {};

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
        if (values.wide) {
            combineWide(values.highs, values.codes, groups, batch.size);
        } else {
            combine(values.codes, groups, batch.size);
        }
    }

    private BigInteger checked(BigInteger unscaled) {
        return unscaled.bitLength() <= Arithmetic.MOST_WIDE_BITS
                ? unscaled
                : Numbers.fit(new BigDecimal(unscaled), 0, measure).unscaledValue();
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
                reserveWide();
                addWide(groups[row], value >> 63, value);
                addWide(groups[row], state == Vector.NULL ? 0 : state >> 63, state == Vector.NULL ? 0 : state);
                sums[groups[row]] = Vector.NULL;
            }
        }
    }

    private void reserveWide() {
        lows = Vector.grown(lows, states.length, 0);
        highs = Vector.grown(highs, states.length, Vector.NULL);
    }

    private void combineWide(long[] uppers, long[] lowers, int[] groups, int count) {
        reserveWide();
        if (merge == Merge.ADD) {
            for (int row = 0; row < count; row++) {
                if (uppers[row] != Vector.NULL) {
                    addWide(groups[row], uppers[row], lowers[row]);
                }
            }
            return;
        }
        boolean least = merge == Merge.MIN;
        for (int row = 0; row < count; row++) {
            int group = groups[row];
            long high = uppers[row];
            boolean below =
                    high == highs[group] ? Long.compareUnsigned(lowers[row], lows[group]) < 0 : high < highs[group];
            if (high != Vector.NULL && (highs[group] == Vector.NULL || below == least)) {
                highs[group] = high;
                lows[group] = lowers[row];
            }
        }
    }

    /** A sum stays within ±2^126. No term is so large that an overflow would wrap back into that range. */
    private void addWide(int group, long high, long low) {
        long before = highs[group] == Vector.NULL ? 0 : highs[group];
        long after = before + high + Arithmetic.carry(lows[group], low);
        if (after + LIMIT >= 0) {
            highs[group] = after;
            lows[group] += low;
        } else {
            carry(group, Vector.number(high, low).add(Vector.number(before, lows[group])));
            highs[group] = Vector.NULL;
            lows[group] = 0;
        }
    }

    private void carry(int group, BigInteger value) {
        carried.merge(group, value, this::combine);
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
        block.writeInt(highs.length == 0 ? 0 : 1);
        if (highs.length > 0) {
            reserveWide();
            block.writeCodes(gather(highs, groups, buffer), groups.length);
            block.writeCodes(gather(lows, groups, buffer), groups.length);
        }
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
        if (block.readInt() != 0) {
            block.readCodes(incomingHighs, count);
            block.readCodes(incoming, count);
            combineWide(incomingHighs.codes, incoming.codes, groups, count);
        }
        for (int index = block.readInt(); index >= 0; index = block.readInt()) {
            carry(groups[index], new BigInteger(block.readBytes()));
        }
    }

    private boolean isWide(int group) {
        return group < highs.length && highs[group] != Vector.NULL;
    }

    private boolean isLarge(int group) {
        return isWide(group) || (!carried.isEmpty() && carried.containsKey(group));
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
        if (!isLarge(group)) {
            return super.exact(group);
        }
        BigInteger total = isWide(group) ? Vector.number(highs[group], lows[group]) : null;
        BigInteger large = carried.get(group);
        total = total == null ? requireNonNull(large) : large == null ? total : combine(total, large);
        return checked(states[group] == Vector.NULL ? total : combine(total, BigInteger.valueOf(states[group])));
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
        return Long.BYTES * (states.length + 2L * highs.length) + 128L * carried.size();
    }
}
