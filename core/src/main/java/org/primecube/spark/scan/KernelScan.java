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
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.KeyedTable;
import org.primecube.spark.dimension.ShuffledDimension;
import org.primecube.spark.frame.AggregateCompiler;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.QueryContext;
import org.primecube.spark.kernel.aggregate.Grouping;
import org.primecube.spark.kernel.aggregate.ShuffledTable;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.probe.Observation;
import org.primecube.spark.source.SparkShim;

/** Sets up one scan of a plan as a table of the kernel's pass, and turns that table's rows back into a frame. */
final class KernelScan {
    /** So many groups keep a merging task within about 50 MB. */
    private static final double GROUPS_A_TASK = 500_000;

    private static final int MOST_UNEVEN = 2;
    private static final int MOST_PARTITIONS = 1 << 20;

    private final QueryContext query;
    private final List<Level> levels;
    private final @Nullable KeyedTable dimension;
    private final PlanOperator.Scan scan;
    private final KernelCompiler compiler;
    private final double groups;
    private final Grouping grouping;
    private @Nullable Observation orphans;

    /** @param groups about how many rows the table has at most */
    KernelScan(QueryContext query, Grain grain, PlanOperator.Scan scan, KernelCompiler compiler, double groups) {
        this.query = query;
        this.scan = scan;
        this.compiler = compiler;
        this.groups = groups;
        int partitions = groups <= query.settings().smallRows()
                ? 1
                : partitions(query.cache().spark(), groups, query.facts(scan.cube()));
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
        List<CodedExpression> keys = Stream.concat(
                        levels.stream().flatMap(level -> compiler.key(level).stream()),
                        scan.keys().stream().map(compiler::part))
                .toList();
        this.grouping = new Grouping(
                scan.tests().stream().map(compiler::of).toList(),
                keys,
                dimension == null ? keys.size() : 1,
                scan.calls().stream()
                        .map(call -> KernelAggregates.accumulator(call, compiler))
                        .toList(),
                dimension == null ? partitions : dimension.shuffled().grouping().partitions());
    }

    /** A large dimension that the groups can be joined to where they are merged, by being partitioned as it is. */
    private Optional<KeyedTable> keyed(Level level) {
        return level.isBottom() && query.members(level.dimension()) instanceof ShuffledDimension members
                ? members.keyed()
                : Optional.empty();
    }

    /** How many tasks merge the groups. With no size to go by, the session's own number of shuffle partitions is the limit. */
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
    Optional<KernelScan> coarser(
            Grain grain, List<PlanOperator.Define> names, List<Term> tests, List<PlanOperator.AggregateCall> calls) {
        ShuffledSource source = new ShuffledSource(query);
        levels.forEach(level -> source.addKey(level, compiler.key(level)));
        scan.keys().forEach(key -> source.addKey(key, compiler.part(key).codec()));
        for (PlanOperator.AggregateCall call : scan.calls()) {
            if (KernelAggregates.isNumber(call)) {
                source.addNumber(call.output());
            } else {
                source.skipAggregate();
            }
        }
        if (dimension != null) {
            source.addAttributes(levels.get(0), dimension);
        }
        names.forEach(define -> define.columns().forEach(source::define));
        if (!calls.stream().allMatch(call -> KernelAggregates.suits(call, source))) {
            return Optional.empty();
        }
        KernelScan next = new KernelScan(
                query,
                grain,
                new PlanOperator.Scan(scan.cube(), tests, List.of(), calls),
                new KernelCompiler(source),
                query.groups(grain) <= query.settings().smallRows()
                        ? query.groups(grain)
                        : Math.min(query.groups(grain), groups));
        return Optional.of(next).filter(any -> source.sufficed());
    }

    /** The dimension that is joined where the groups are merged. */
    ShuffledTable.@Nullable Joined joined() {
        return dimension == null ? null : new ShuffledTable.Joined(dimension.shuffled(), orphans);
    }

    /** Whether the groups are joined to this dimension's table where they are merged. */
    boolean joins(Dimension other) {
        return dimension != null && levels.get(0).dimension().equals(other);
    }

    /** Has the join to the large dimension count its orphans, from the scan's last aggregate. */
    void countOrphans(Observation observation) {
        orphans = observation;
    }

    Frame frame(ShuffledTable table) {
        StructType schema = new StructType();
        for (DataType type : grouping.types()) {
            schema = schema.add(query.freshName(), type);
        }
        String prefix = query.freshName() + "_";
        for (int column = 0; dimension != null && column < dimension.columns().size(); column++) {
            schema = schema.add(
                    prefix + dimension.columns().get(column),
                    dimension.shuffled().grouping().types().get(column + 1));
        }
        Dataset<Row> data =
                SparkShim.dataset(query.cache().spark(), table.rows(joined()).rdd(), schema);
        Frame.Layout layout = grouping.partitions() == 1 ? Frame.Layout.ONE_TASK : Frame.Layout.MANY_TASKS;
        Iterator<Column> next =
                Arrays.stream(schema.fieldNames()).map(functions::col).iterator();
        Map<Term, Column> columns = keys(levels, next);
        scan.keys().forEach(key -> columns.put(key, next.next()));
        for (PlanOperator.AggregateCall call : scan.calls()) {
            columns.put(
                    call.output(),
                    call.input().node() instanceof Node.Place place
                            ? new Frame(query, data, keys(place.levels(), next), layout).column(call.input())
                            : call.yieldsState() || KernelAggregates.isCountedAtOnce(call)
                                    ? next.next()
                                    : new AggregateCompiler(call).finish(next.next()));
        }
        Frame frame = new Frame(query, layout == Frame.Layout.ONE_TASK ? data.coalesce(1) : data, columns, layout);
        if (dimension != null) {
            frame.hasJoined(levels.get(0), prefix);
        }
        return frame;
    }

    private Map<Term, Column> keys(List<Level> keyed, Iterator<Column> next) {
        Map<Term, Column> keys = new LinkedHashMap<>();
        for (Level level : keyed) {
            keys.put(
                    query.terms().key(level),
                    query.members(level.dimension())
                            .decode(
                                    level,
                                    compiler.key(level).stream()
                                            .map(part -> next.next())
                                            .toList()));
        }
        return keys;
    }
}
