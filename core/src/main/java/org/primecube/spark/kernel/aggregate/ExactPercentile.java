package org.primecube.spark.kernel.aggregate;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.algebra.state.Histogram;
import org.primecube.algebra.type.Numbers;
import org.primecube.algebra.type.Type;
import org.primecube.io.Lazy;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.quantile.Runs;
import org.primecube.spark.kernel.quantile.Selection;
import org.primecube.spark.kernel.quantile.ValueSummary;
import org.primecube.spark.kernel.vector.Block;

/**
 * An exact percentile that no later step merges, selected from primitive arrays. The merge has a {@link ValueSummary}, and asks the runs for
 * the few values near the percentile. The percentiles of one argument share a summary.
 */
public final class ExactPercentile extends Accumulator {
    /**
     * Makes the percentile.
     *
     * @param values the argument's type
     * @param spread whether there may be too many values for one task
     */
    public record Factory(
            VectorExpression argument, BigDecimal fraction, Type values, Type result, String measure, boolean spread)
            implements Accumulator.Factory {
        @Override
        public Accumulator create() {
            return new ExactPercentile(this, null);
        }

        @Override
        public Accumulator create(List<Accumulator> earlier) {
            for (Accumulator other : earlier) {
                if (other instanceof ExactPercentile first
                        && first.definition.argument().equals(argument)
                        && first.definition.values().equals(values)) {
                    return new ExactPercentile(this, first.summary);
                }
            }
            return create();
        }
    }

    private final Factory definition;
    private final ValueSummary summary;
    private final boolean ownsSummary;
    private final ValueSummary replies = new ValueSummary();
    private final Selection selection = new Selection();

    /** The group of each run that has not replied. */
    private final Supplier<Map<Long, Integer>> awaited;

    private @Nullable ToLongFunction<long[]> aside;

    private ExactPercentile(Factory definition, @Nullable ValueSummary shared) {
        this.definition = definition;
        this.summary = shared == null ? new ValueSummary() : shared;
        this.ownsSummary = shared == null;
        this.awaited = new Lazy<>(summary::runs);
    }

    /** Lets {@link #write} bin values. The sink takes a run, and gives its name. */
    void setRunsAside(ToLongFunction<long[]> sink) {
        aside = sink;
    }

    @Override
    List<DataType> types() {
        return List.of(definition.result().is(Type.Kind.DOUBLE) ? DataTypes.DoubleType : DataTypes.BinaryType);
    }

    @Override
    void reserve(int groups) {}

    @Override
    void add(Batch batch, int[] groups) {
        if (ownsSummary) {
            summary.addCodes(
                    groups,
                    batch.evaluate(definition.argument()).codes,
                    batch.size,
                    definition.values().is(Type.Kind.DOUBLE));
        }
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        if (ownsSummary) {
            summary.write(block, groups, buffer, aside);
        }
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        if (ownsSummary) {
            summary.merge(block, groups, count);
        }
    }

    /** What to ask of each run. A value is no less than if each bin's values lay at its low end, and no greater than if at its high end. */
    List<Runs.Request> requests(Runs.Address replyTo) {
        Map<Integer, long[]> ranges = new HashMap<>();
        return awaited.get().entrySet().stream()
                .map(run -> {
                    long[] range = ranges.computeIfAbsent(run.getValue(), group -> new long[] {
                        bound(group, ValueSummary.Inexact.LOW_END, 0), bound(group, ValueSummary.Inexact.HIGH_END, 1)
                    });
                    return new Runs.Request(run.getKey(), range[0], range[1], replyTo);
                })
                .toList();
    }

    private long bound(int group, ValueSummary.Inexact end, int ranksLater) {
        selection.clear();
        summary.gather(group, end, selection);
        long rank = Histogram.place(definition.fraction(), selection.total()).longValue();
        return selection.at(Math.min(rank + ranksLater, selection.total() - 1));
    }

    /** The block has a run's reply. */
    @Override
    void supplement(Block block, int[] groups, int count) {
        Runs.Reply reply = Runs.Reply.read(block);
        Integer group = awaited.get().remove(reply.run());
        if (group == null) {
            throw changed();
        }
        replies.add(group, reply);
    }

    private DataException changed() {
        return new DataException("a task that ran again read the facts of '" + definition.measure()
                + "' in another order. Run the script again.");
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        if (!awaited.get().isEmpty()) {
            throw changed();
        }
        selection.clear();
        summary.gather(group, ValueSummary.Inexact.NOTHING, selection);
        replies.gather(group, ValueSummary.Inexact.NOTHING, selection);
        Object value = Histogram.percentile(
                definition.fraction(),
                selection.total(),
                rank -> Histogram.value(selection.at(rank), definition.values()));
        row[first] = value == null ? null : Numbers.toSpark(value, definition.result(), definition.measure());
    }

    @Override
    long bytes() {
        return ownsSummary ? summary.bytes() : 0;
    }

    @Override
    long expandedBytes() {
        return ownsSummary ? summary.writtenBytes() : 0;
    }
}
