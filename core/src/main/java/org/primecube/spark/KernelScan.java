package org.primecube.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Aggregate.Function;
import org.primecube.algebra.Type;
import org.primecube.algebra.Type.Kind;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.Aggregation;
import org.primecube.plan.Node;
import org.primecube.plan.Recipe;
import org.primecube.plan.Table;
import org.primecube.plan.Term;
import org.primecube.spark.exact.Summaries;
import org.primecube.spark.kernel.Accumulator;
import org.primecube.spark.kernel.ExactSum;
import org.primecube.spark.kernel.Grouping;
import org.primecube.spark.kernel.LeastTuple;
import org.primecube.spark.kernel.Part;
import org.primecube.spark.kernel.Reduction;
import org.primecube.spark.kernel.Shuffled;
import org.primecube.spark.kernel.Summarizing;

/** One scan as a table of the kernel's pass, and the way back from that table's rows to a frame. */
final class KernelScan {
    /** So many groups keep a merging task within about 50 MB. */
    private static final double GROUPS_A_TASK = 500_000;

    private static final int MOST_UNEVEN = 2;
    private static final int MOST_PARTITIONS = 1 << 20;

    private final Star star;
    private final List<Level> levels;
    private final @Nullable KeyedTable dimension;
    private final Recipe.Scan scan;
    private final Formulas formulas;
    private final Grouping grouping;

    KernelScan(Star star, Table table, Formulas formulas) {
        this.star = star;

        this.scan = (Recipe.Scan) table.recipe();
        this.formulas = formulas;
        double groups = Scans.groups(star, table);
        int partitions = groups <= star.settings().smallRows()
                ? 1
                : partitions(star.warehouse().spark(), groups, star.facts(scan.cube()));
        Level joined = table.grain().levels().stream()
                .filter(level -> keyed(level)
                        .filter(other -> partitions
                                <= MOST_UNEVEN * other.shuffled().grouping().partitions())
                        .isPresent())
                .findFirst()
                .orElse(null);
        this.dimension = joined == null ? null : keyed(joined).orElseThrow();
        this.levels = Stream.concat(Stream.ofNullable(joined), table.grain().levels().stream())
                .distinct()
                .toList();
        List<Part> keys = Stream.concat(
                        levels.stream().flatMap(level -> formulas.key(level).stream()),
                        scan.keys().stream().map(formulas::part))
                .toList();
        this.grouping = new Grouping(
                scan.tests().stream().map(formulas::of).toList(),
                keys,
                dimension == null ? keys.size() : 1,
                scan.folds().stream().map(this::accumulator).toList(),
                dimension == null ? partitions : dimension.shuffled().grouping().partitions());
    }

    /** A large dimension that the groups can be joined to where they are merged, by being partitioned as it is. */
    private Optional<KeyedTable> keyed(Level level) {
        return level.isBottom() && star.members(level.dimension()) instanceof JoinedMembers members
                ? members.keyed()
                : Optional.empty();
    }

    /** With no size to go by, the session's own number of shuffle partitions is the limit. */
    private static int partitions(SparkSession spark, double groups, double facts) {
        int most = Double.isInfinite(facts) ? spark.sessionState().conf().numShufflePartitions() : MOST_PARTITIONS;
        return (int) Math.max(
                Math.min(Math.ceil(groups / GROUPS_A_TASK), most),
                Math.max(2, spark.sparkContext().defaultParallelism()));
    }

    /** Why the kernel cannot run a scan, if it cannot. */
    static Optional<String> obstacle(Star star, Recipe.Scan scan) {
        if (!star.settings().kernel()) {
            return Optional.of("the kernel is off");
        }
        return scan.folds().stream()
                .filter(fold -> !suits(fold.aggregation()))
                .findFirst()
                .map(fold ->
                        "the kernel has no " + fold.aggregation().function().word() + " for '"
                                + fold.output().name() + "'");
    }

    static boolean suits(Aggregation aggregation) {
        Term argument = aggregation.argument();
        if (argument.node() instanceof Node.Place place) {
            return place.levels().stream()
                    .allMatch(level -> TableMembers.needsNoTable(level)
                            && (level.parents().isEmpty()
                                    || !(level.dimension().origin() instanceof Origin.FactColumns)));
        }
        return switch (aggregation.function()) {
            case SUM -> Formulas.fitsUnlessOverflow(argument);
            case COUNT -> Formulas.fits(argument) || argument.type().is(Kind.TEXT);
            case MIN, MAX -> Formulas.fits(argument);
            case COUNT_DISTINCT -> Formulas.fits(argument) && !argument.type().is(Kind.LOCAL_TIMESTAMP);
            case APPROX_COUNT_DISTINCT ->
                argument.type().is(Kind.TEXT)
                        || (Formulas.fits(argument) && !argument.type().is(Kind.LOCAL_TIMESTAMP));
            case PERCENTILE, APPROX_PERCENTILE -> Formulas.fits(argument);
            case CLOSING, OPENING -> false;
        };
    }

    Grouping grouping() {
        return grouping;
    }

    private Accumulator.Factory accumulator(Recipe.Fold fold) {
        Function function = fold.aggregation().function();
        if (fold.input().node() instanceof Node.Place place) {
            List<Part> parts = place.levels().stream()
                    .flatMap(level -> formulas.key(level).stream())
                    .toList();
            return () -> new LeastTuple(parts);
        }
        Part argument = formulas.part(fold.input());
        Type type = fold.aggregation().type();
        String measure = fold.output().name();
        if (Summaries.needed(function, type)) {
            Summaries kind = new Folding(fold).summaries();
            Summarizing.Yield result = isCountedAtOnce(fold) ? Summarizing.Yield.COUNT : Summarizing.Yield.STATE;
            return () -> new Summarizing(argument, kind, result);
        }
        return function == Function.SUM && !type.is(Kind.DOUBLE)
                ? () -> new ExactSum(argument.formula(), type, measure)
                : () -> new Reduction(function, argument);
    }

    private static boolean isCountedAtOnce(Recipe.Fold fold) {
        return fold.aggregation().function() == Function.COUNT_DISTINCT && !fold.yieldsState();
    }

    Frame frame(Shuffled groups) {
        StructType schema = new StructType();
        for (DataType type : grouping.types()) {
            schema = schema.add(star.freshName(), type);
        }
        String prefix = star.freshName() + "_";
        for (int column = 0; dimension != null && column < dimension.columns().size(); column++) {
            schema = schema.add(
                    prefix + dimension.columns().get(column),
                    dimension.shuffled().grouping().types().get(column + 1));
        }
        Dataset<Row> data = Internals.dataset(
                star.warehouse().spark(),
                (dimension == null ? groups.rows() : groups.rowsWith(dimension.shuffled())).rdd(),
                schema);
        Frame.Layout layout = grouping.partitions() == 1 ? Frame.Layout.ONE_TASK : Frame.Layout.MANY_TASKS;
        Iterator<Column> next =
                Arrays.stream(schema.fieldNames()).map(functions::col).iterator();
        Map<Term, Column> columns = keys(levels, next);
        scan.keys().forEach(key -> columns.put(key, next.next()));
        for (Recipe.Fold fold : scan.folds()) {
            columns.put(
                    fold.output(),
                    fold.input().node() instanceof Node.Place place
                            ? new Frame(star, data, keys(place.levels(), next), layout).column(fold.input())
                            : fold.yieldsState() || isCountedAtOnce(fold)
                                    ? next.next()
                                    : new Folding(fold).finish(next.next()));
        }
        Frame frame = new Frame(star, layout == Frame.Layout.ONE_TASK ? data.coalesce(1) : data, columns, layout);
        if (dimension != null) {
            frame.hasJoined(levels.get(0), prefix);
        }
        return frame;
    }

    private Map<Term, Column> keys(List<Level> keyed, Iterator<Column> next) {
        Map<Term, Column> keys = new LinkedHashMap<>();
        for (Level level : keyed) {
            keys.put(
                    star.terms().key(level),
                    star.members(level.dimension())
                            .decode(
                                    level,
                                    formulas.key(level).stream()
                                            .map(part -> next.next())
                                            .toList()));
        }
        return keys;
    }
}
