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
    private final boolean counts;
    private final AggregateFunction.Merge merge;
    private final VectorExpression argument;
    private final LongCodec codec;
    private final Vector incoming = new Vector();
    private long[] states = {};

    /** @param argument its codec is the result's, except in a count */
    public Reduction(AggregateFunction function, CodedExpression argument) {
        this.counts = function.counts();
        this.merge = function.merge();
        this.argument = argument.expression();
        this.codec = counts ? new LongCodec(LongCodec.Form.LONG, 0, 0) : argument.codec();
    }

    @Override
    List<DataType> types() {
        return List.of(codec.type());
    }

    @Override
    void reserve(int groups) {
        states = Vector.grown(states, groups, counts ? 0 : Vector.NULL);
    }

    @Override
    void add(Batch batch, int[] groups) {
        long[] values = batch.evaluate(argument).codes;
        if (counts) {
            for (int row = 0; row < batch.size; row++) {
                states[groups[row]] += values[row] == Vector.NULL ? 0 : 1;
            }
        } else {
            combine(values, groups, batch.size);
        }
    }

    private void combine(long[] values, int[] groups, int count) {
        for (int row = 0; row < count; row++) {
            long state = states[groups[row]];
            long value = values[row];
            if (value != Vector.NULL) {
                states[groups[row]] = state == Vector.NULL
                        ? value
                        : switch (merge) {
                            case ADD ->
                                counts
                                        ? state + value
                                        : LongCodec.bits(
                                                Double.longBitsToDouble(state) + Double.longBitsToDouble(value));
                            case MIN -> codec.compare(value, state, incoming.dictionary) < 0 ? value : state;
                            case MAX -> codec.compare(value, state, incoming.dictionary) < 0 ? state : value;
                            case STATE -> throw new IllegalStateException("a state is no code");
                        };
            }
        }
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        block.writeCodes(gather(states, groups, buffer), groups.length);
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        block.readCodes(incoming, count);
        combine(incoming.codes, groups, count);
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        row[first] = codec.internal(states[group], incoming.dictionary);
    }

    @Override
    long code(int group) {
        return states[group];
    }

    @Override
    long bytes() {
        return (long) Long.BYTES * states.length;
    }
}
