package org.primecube.spark.scan;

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
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.JoinedMembers;
import org.primecube.spark.dimension.KeyedTable;
import org.primecube.spark.frame.Folding;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.Star;
import org.primecube.spark.kernel.aggregate.Grouping;
import org.primecube.spark.kernel.aggregate.Shuffled;
import org.primecube.spark.kernel.expression.Part;
import org.primecube.spark.kernel.probe.Observation;
import org.primecube.spark.source.Internals;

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
    private final double groups;
    private final Grouping grouping;
    private @Nullable Observation orphans;

    /** @param groups about how many rows the table has at most */
    KernelScan(Star star, Grain grain, Recipe.Scan scan, Formulas formulas, double groups) {
        this.star = star;
        this.scan = scan;
        this.formulas = formulas;
        this.groups = groups;
        int partitions = groups <= star.settings().smallRows()
                ? 1
                : partitions(star.warehouse().spark(), groups, star.facts(scan.cube()));
        Level joined = grain.levels().stream()
                .filter(level -> keyed(level)
                        .filter(other -> partitions
                                <= MOST_UNEVEN * other.shuffled().grouping().partitions())
                        .isPresent())
                .findFirst()
                .orElse(null);
        this.dimension = joined == null ? null : keyed(joined).orElseThrow();
        this.levels = Stream.concat(Stream.ofNullable(joined), grain.levels().stream())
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
                scan.folds().stream()
                        .map(fold -> KernelFolds.accumulator(fold, formulas))
                        .toList(),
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

    Grouping grouping() {
        return grouping;
    }

    /** The table's rows that pass the tests, grouped by a further pass; empty where the kernel cannot do that alone. */
    Optional<KernelScan> coarser(Grain grain, List<Recipe.Define> names, List<Term> tests, List<Recipe.Fold> folds) {
        TableSource source = new TableSource(star);
        levels.forEach(level -> source.addKey(level, formulas.key(level)));
        scan.keys().forEach(key -> source.addKey(key, formulas.part(key).coding()));
        for (Recipe.Fold fold : scan.folds()) {
            if (KernelFolds.isNumber(fold)) {
                source.addNumber(fold.output());
            } else {
                source.skipAggregate();
            }
        }
        if (dimension != null) {
            source.addAttributes(levels.get(0), dimension);
        }
        names.forEach(define -> define.columns().forEach(source::define));
        if (!folds.stream().allMatch(fold -> KernelFolds.suits(fold, source))) {
            return Optional.empty();
        }
        KernelScan next = new KernelScan(
                star,
                grain,
                new Recipe.Scan(scan.cube(), tests, List.of(), folds),
                new Formulas(source),
                star.groups(grain) <= star.settings().smallRows()
                        ? star.groups(grain)
                        : Math.min(star.groups(grain), groups));
        return Optional.of(next).filter(any -> source.sufficed());
    }

    /** The dimension that is joined where the groups are merged. */
    Shuffled.@Nullable Joined joined() {
        return dimension == null ? null : new Shuffled.Joined(dimension.shuffled(), orphans);
    }

    /** Whether the groups are joined to this dimension's table where they are merged. */
    boolean joins(Dimension other) {
        return dimension != null && levels.get(0).dimension().equals(other);
    }

    /** Has that join count its orphans, by the scan's last fold. */
    void countOrphans(Observation observation) {
        orphans = observation;
    }

    Frame frame(Shuffled table) {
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
        Dataset<Row> data =
                Internals.dataset(star.warehouse().spark(), table.rows(joined()).rdd(), schema);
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
                            : fold.yieldsState() || KernelFolds.isCountedAtOnce(fold)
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
