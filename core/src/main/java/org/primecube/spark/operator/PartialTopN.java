package org.primecube.spark.operator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Drops, without sorting, most of a task's rows that cannot be among the first of their group: those that {@code count} earlier rows beat.
 * A row starts with its score, a double of which the greatest is best and null is worst, and then its group's keys. Rounding a measure to
 * a score may make a tie of two values but never swaps them, and a tie drops nothing.
 */
record PartialTopN(int count, List<DataType> keys) implements FlatMapFunction<Iterator<InternalRow>, InternalRow> {
    /** Once a task keeps so many scores, the rows of further groups all pass. */
    private static final int MOST_SCORES = 200_000;

    @Override
    public Iterator<InternalRow> call(Iterator<InternalRow> rows) {
        Map<List<@Nullable Object>, PriorityQueue<Double>> best = new HashMap<>();
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
                .filter(row -> contends(row, best))
                .iterator();
    }

    private boolean contends(InternalRow row, Map<List<@Nullable Object>, PriorityQueue<Double>> best) {
        List<@Nullable Object> group = new ArrayList<>(keys.size());
        for (int key = 0; key < keys.size(); key++) {
            group.add(row.isNullAt(key + 1) ? null : InternalRow.copyValue(row.get(key + 1, keys.get(key))));
        }
        PriorityQueue<Double> scores = best.get(group);
        if (scores == null) {
            scores = new PriorityQueue<>();
            if ((long) best.size() * count < MOST_SCORES) {
                best.put(group, scores);
            }
        }
        if (row.isNullAt(0)) {
            return scores.size() < count;
        }
        // Spark has -0.0 equal to 0.0, and NaN above all.
        Double score = row.getDouble(0) + 0.0;
        if (scores.size() == count && score.compareTo(scores.element()) < 0) {
            return false;
        }
        scores.add(score);
        if (scores.size() > count) {
            scores.remove();
        }
        return true;
    }
}
