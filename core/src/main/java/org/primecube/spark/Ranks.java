package org.primecube.spark;

import static org.apache.spark.sql.functions.when;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.primecube.algebra.Aggregate;
import org.primecube.algebra.Type;
import org.primecube.plan.Aggregation;
import org.primecube.plan.Recipe;
import org.primecube.plan.Term;
import org.primecube.script.Step;

/** Ranks rows in their groups. A window would move each group to one task, so a few large groups are ranked by range instead. */
record Ranks(Star star, UnaryOperator<Frame> pin) {
    /** So many groups keep a cluster's tasks evenly busy. */
    private static final int MANY_GROUPS = 1000;

    Frame rank(Frame input, Recipe.Rank rank) {
        List<Term> keys = Stream.concat(star.terms().keys(rank.scope()).stream(), Stream.of(rank.counted()))
                .toList();
        double groups = star.groups(rank.scope());
        if (input.layout() == Frame.Layout.MANY_TASKS && (groups < MANY_GROUPS || Double.isInfinite(groups))) {
            return byRange(input, keys, rank);
        }
        Map<Term, Column> columns = input.columns();
        WindowSpec window = Window.partitionBy(Groupings.partition(input, keys))
                .orderBy(Orderings.orders(Orderings.of(input, rank.order())));
        columns.put(
                rank.output(),
                when(input.column(rank.counted()), functions.rank().over(window).cast(DataTypes.LongType)));
        return input.select(columns);
    }

    /** Sorted into ranges, a row's rank is its rank in its range plus the rows of its group in the ranges before. Equal rows share a range. */
    private Frame byRange(Frame input, List<Term> keys, Recipe.Rank rank) {
        Term range = star.terms().scratch(Type.COUNT, "range");
        List<Orderings.Key> order = Stream.concat(
                        keys.stream().map(key -> new Orderings.Key(input.column(key), Step.Direction.ASCENDING)),
                        Orderings.of(input, rank.order()).stream())
                .toList();
        Map<Term, Column> columns = input.columns();
        columns.put(range, functions.spark_partition_id());
        // A stated number of ranges, so that adaptive execution does not regroup them between two readings.
        int count = star.warehouse().spark().sessionState().conf().numShufflePartitions();
        Frame rows = pin.apply(input.over(input.data().repartitionByRange(count, Orderings.orders(order)))
                .select(columns));
        List<Term> parts = Stream.concat(keys.stream().filter(key -> !key.isOne()), Stream.of(range))
                .toList();

        Term size = star.terms().scratch(Type.COUNT, "rows");
        Term before = star.terms().scratch(Type.COUNT, "rows before");
        Groupings groupings = new Groupings(star);
        Frame sizes = groupings.group(
                rows.copy(),
                parts,
                List.of(new Recipe.Fold(size, Aggregation.of(Aggregate.Function.COUNT, range), range)),
                List.of(),
                2 * count * star.groups(rank.scope()));
        Map<Term, Column> offsets = sizes.columns();
        offsets.put(
                before,
                functions
                        .sum(sizes.column(size))
                        .over(Window.partitionBy(Groupings.partition(sizes, parts.subList(0, parts.size() - 1)))
                                .orderBy(sizes.column(range)))
                        .minus(sizes.column(size)));
        Frame joined = groupings.join(
                rows.copy(),
                sizes.select(offsets),
                Groupings.same(parts),
                Map.of(before, before),
                Recipe.Join.Unmatched.KEPT);

        WindowSpec window = Window.partitionBy(Groupings.partition(joined, parts))
                .orderBy(Orderings.orders(Orderings.of(joined, rank.order())));
        Map<Term, Column> ranked = joined.columns();
        ranked.put(
                rank.output(),
                when(
                        joined.column(rank.counted()),
                        functions.rank().over(window).plus(joined.column(before))));
        ranked.keySet().removeAll(List.of(range, before));
        return joined.select(ranked);
    }
}
