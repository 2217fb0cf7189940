package org.primecube.spark.kernel;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Type;
import org.primecube.spark.exact.Numbers;

/** Sums of unscaled decimals in longs. What would overflow one moves to a big integer beside it, so the answer is the same. */
public final class ExactSum extends Accumulator {
    private static final long LIMIT = 1L << 62;

    private final Formula argument;
    private final Type type;
    private final String measure;
    private final Vector incoming = new Vector();
    private final Map<Integer, BigInteger> carried = new HashMap<>();
    private long[] sums = {};

    /** @param type the sum's, whose scale the argument has */
    public ExactSum(Formula argument, Type type, String measure) {
        this.argument = argument;
        this.type = type;
        this.measure = measure;
    }

    @Override
    List<DataType> types() {
        return List.of(
                Numbers.isLong(type) ? DataTypes.LongType : DataTypes.createDecimalType(Type.MAX_DIGITS, type.scale()));
    }

    @Override
    void reserve(int groups) {
        sums = grown(sums, groups, Vector.NULL);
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
                    carry(
                            groups[row],
                            Numbers.fit(new BigDecimal(value), 0, measure).unscaledValue());
                }
            }
            return;
        }
        add(values.codes, groups, batch.size);
    }

    /** A sum stays within ±2^62, so one that is null, like a term that is, falls outside that range and takes the slow path. */
    private void add(long[] values, int[] groups, int count) {
        long[] states = sums;
        for (int row = 0; row < count; row++) {
            long before = states[groups[row]];
            long value = values[row];
            long after = before + value;
            if (((before + LIMIT) | (value + LIMIT) | (after + LIMIT)) >= 0) {
                states[groups[row]] = after;
            } else if (value != Vector.NULL) {
                if (before == Vector.NULL && value + LIMIT >= 0) {
                    states[groups[row]] = value;
                } else {
                    carry(groups[row], BigInteger.valueOf(value));
                }
            }
        }
    }

    private void carry(int group, BigInteger value) {
        carried.merge(
                group,
                sums[group] == Vector.NULL ? value : value.add(BigInteger.valueOf(sums[group])),
                BigInteger::add);
        sums[group] = 0;
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        block.writeCodes(gather(sums, groups, buffer), groups.length);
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
        add(incoming.codes, groups, count);
        for (int index = block.readInt(); index >= 0; index = block.readInt()) {
            carry(groups[index], new BigInteger(block.readBytes()));
        }
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        BigInteger large = carried.isEmpty() ? null : carried.get(group);
        if (large != null) {
            BigDecimal sum = new BigDecimal(large.add(BigInteger.valueOf(sums[group])), type.scale());
            row[first] = Decimal.apply(Numbers.fit(sum, type.scale(), measure), Type.MAX_DIGITS, type.scale());
        } else if (sums[group] == Vector.NULL) {
            row[first] = null;
        } else {
            row[first] = Numbers.isLong(type)
                    ? (Object) sums[group]
                    : Decimal.apply(sums[group], Type.MAX_DIGITS, type.scale());
        }
    }

    @Override
    long bytes() {
        return (long) Long.BYTES * sums.length + 128L * carried.size();
    }
}
