package org.primecube.spark.kernel.aggregate;

import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** An aggregate whose state is one code: a count, a min, a max or a sum of doubles. */
public final class Reduction extends Accumulator {
    /** A sum of no doubles. No value is -0.0, so no other sum is, and adding it changes nothing. */
    private static final long NO_SUM = Double.doubleToRawLongBits(-0.0);

    private final boolean counts;
    private final AggregateFunction.Merge merge;
    private final VectorExpression argument;
    private final LongCodec codec;
    /** The values last taken in. The states of text are codes of their dictionary. */
    private Vector values = new Vector();

    private long[] states = {};

    /** @param argument its codec is the result's, except in a count */
    public Reduction(AggregateFunction function, CodedExpression argument) {
        this.counts = function.counts();
        this.merge = function.merge();
        this.argument = argument.expression();
        this.codec = counts ? new LongCodec(LongCodec.Form.LONG, 0, 0) : argument.codec();
    }

    private boolean sumsDoubles() {
        return !counts && merge == AggregateFunction.Merge.ADD;
    }

    @Override
    List<DataType> types() {
        return List.of(codec.type());
    }

    @Override
    void reserve(int groups) {
        states = Vector.grown(states, groups, counts ? 0 : sumsDoubles() ? NO_SUM : Vector.NULL);
    }

    @Override
    void add(Batch batch, int[] groups) {
        values = batch.evaluate(argument);
        if (counts) {
            count(groups, batch.size);
        } else {
            combine(groups, batch.size);
        }
    }

    private void count(int[] groups, int count) {
        long[] totals = states;
        if (values.hasNull) {
            long[] codes = values.codes;
            for (int row = 0; row < count; row++) {
                long bits = codes[row] ^ Vector.NULL;
                totals[groups[row]] += (bits | -bits) >>> 63;
            }
        } else {
            for (int row = 0; row < count; row++) {
                totals[groups[row]]++;
            }
        }
    }

    private void combine(int[] groups, int count) {
        long[] codes = values.codes;
        if (counts) {
            for (int row = 0; row < count; row++) {
                states[groups[row]] += codes[row];
            }
        } else if (sumsDoubles()) {
            sum(codes, groups, count);
        } else if (codec.usesDictionary()) {
            keepTexts(codes, groups, count);
        } else {
            keepExtremes(codes, groups, count);
        }
    }

    private void sum(long[] codes, int[] groups, int count) {
        long[] sums = states;
        for (int row = 0; row < count; row++) {
            long bits = codes[row] ^ Vector.NULL;
            double value = Double.longBitsToDouble(NO_SUM ^ ((codes[row] ^ NO_SUM) & ((bits | -bits) >> 63)));
            sums[groups[row]] = Double.doubleToRawLongBits(Double.longBitsToDouble(sums[groups[row]]) + value);
        }
    }

    private void keepExtremes(long[] codes, int[] groups, int count) {
        long[] extremes = states;
        // Flipping all the bits turns the order round, and flipping those of a negative double puts it in order.
        long turn = merge == AggregateFunction.Merge.MIN ? 0 : -1;
        long negative = codec.isFloating() ? Long.MAX_VALUE : 0;
        for (int row = 0; row < count; row++) {
            long value = codes[row];
            long state = extremes[groups[row]];
            boolean better = (value ^ ((value >> 63) & negative) ^ turn) < (state ^ ((state >> 63) & negative) ^ turn);
            if ((better || state == Vector.NULL) && value != Vector.NULL) {
                extremes[groups[row]] = value;
            }
        }
    }

    private void keepTexts(long[] codes, int[] groups, int count) {
        boolean least = merge == AggregateFunction.Merge.MIN;
        for (int row = 0; row < count; row++) {
            long state = states[groups[row]];
            if (codes[row] != Vector.NULL
                    && (state == Vector.NULL || (codec.compare(codes[row], state, values.dictionary) < 0) == least)) {
                states[groups[row]] = codes[row];
            }
        }
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        for (int index = 0; index < groups.length; index++) {
            buffer[index] = code(groups[index]);
        }
        block.writeColumn(buffer, groups.length, codec, values.dictionary);
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        block.readColumn(values, count, codec);
        combine(groups, count);
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        row[first] = codec.internal(code(group), values.dictionary);
    }

    @Override
    long code(int group) {
        long state = states[group];
        return !sumsDoubles() ? state : state == NO_SUM ? Vector.NULL : LongCodec.bits(Double.longBitsToDouble(state));
    }

    @Override
    boolean holdsTexts() {
        return codec.usesDictionary();
    }

    @Override
    long bytes() {
        return (long) Long.BYTES * states.length;
    }
}
