package org.primecube.spark.kernel.aggregate;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.probe.Probe;
import org.primecube.spark.kernel.quantile.Runs;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.kernel.vector.Dictionary;
import scala.Tuple2;

/**
 * One pass over the facts that makes several tables. Each table is a range of one shuffle's partitions. Spark keeps a shuffle's files, so
 * however often and in whatever order the tables are read, the facts are read once.
 */
public final class SharedScan implements Inputs.Work<Tuple2<Integer, byte[]>> {
    private static final long serialVersionUID = 1;

    private final List<Grouping> groupings;
    private final List<VectorExpression> shared;
    private final List<@Nullable VectorExpression> further = new ArrayList<>();
    private final PassLayout layout;
    private final TaskLimits limits;
    private final Meter meter = new Meter();
    private final Routes routes;

    /** How many runs this copy of the pass, which is one task's, has set aside. */
    private int runs;

    /** The probes that come before each shared condition, and last those that come after all. */
    private final List<List<Probe>> probes = new ArrayList<>();

    private SharedScan(List<Grouping> groupings, List<Probe> probes, TaskLimits limits, int inputsATask) {
        this.routes = new Routes(limits, inputsATask);
        this.limits = limits;
        this.layout = new PassLayout(groupings, limits);
        this.groupings = List.copyOf(groupings);
        this.shared = groupings.get(0).conditions().stream()
                .filter(condition -> groupings.stream()
                        .allMatch(grouping -> grouping.conditions().contains(condition)))
                .toList();
        List<Probe> waiting = new ArrayList<>(probes);
        for (VectorExpression condition : shared) {
            List<Probe> due =
                    waiting.stream().filter(probe -> probe.precedes(condition)).toList();
            waiting.removeAll(due);
            this.probes.add(due);
        }
        this.probes.add(waiting);

        for (int table = 0; table < groupings.size(); table++) {

            further.add(groupings.get(table).conditions().stream()
                    .filter(condition -> !shared.contains(condition))
                    .reduce((left, right) -> new VectorExpression.Condition(Operator.AND, left, right))
                    .orElse(null));
        }
    }

    /** When the facts are read. */
    public enum Timing {
        /** Now, so that tables can be {@link Grouping.Sizing#MEASURED measured}. */
        NOW,
        WHEN_READ
    }

    /** The tables, in the order of their groupings. */
    public static List<ShuffledTable> over(
            Inputs inputs,
            Dataset<Row> facts,
            List<Grouping> groupings,
            List<Probe> probes,
            TaskLimits limits,
            Timing timing) {
        return over(
                new Source(facts.sparkSession().sparkContext(), 1, pass -> inputs.run(facts, pass)),
                groupings,
                probes,
                limits,
                timing);
    }

    /** What a pass reads: {@code run} has each task run the pass, on so many inputs one after another. */
    record Source(SparkContext context, int inputsATask, Function<SharedScan, JavaRDD<Tuple2<Integer, byte[]>>> run) {}

    static List<ShuffledTable> over(
            Source source, List<Grouping> groupings, List<Probe> probes, TaskLimits limits, Timing timing) {
        record ByValue(int table, int aggregate, int place) {}
        List<Grouping> all = new ArrayList<>(groupings);
        List<ByValue> byValue = new ArrayList<>();
        for (int table = 0; table < groupings.size(); table++) {
            Grouping grouping = groupings.get(table);
            for (int aggregate = 0; aggregate < grouping.aggregates().size(); aggregate++) {
                if (grouping.aggregates().get(aggregate) instanceof DistinctCount.Factory count) {
                    ByValue next = new ByValue(table, aggregate, all.size());
                    count.byValue(grouping, limits).ifPresent(values -> {
                        all.add(values);
                        byValue.add(next);
                    });
                }
            }
        }
        if (timing == Timing.WHEN_READ) {
            all.replaceAll(grouping -> grouping.withPartitions(grouping.partitions()));
        }
        PassOutput output = new SharedScan(all, probes, limits, source.inputsATask()).start(source, timing);
        List<ShuffledTable> tables = new ArrayList<>();
        for (int table = 0; table < groupings.size(); table++) {
            tables.add(output.fetchRuns(output.table(table, all.get(table)), table));
        }
        for (ByValue values : byValue) {
            tables.set(
                    values.table(),
                    output.countValues(
                            tables.get(values.table()), values.aggregate(), values.place(), all.get(values.place())));
        }
        return tables;
    }

    private PassOutput start(Source source, Timing timing) {
        // An accumulator must be registered before Spark first checks that the pass is serializable.
        source.context().register(meter);
        JavaRDD<Tuple2<Integer, byte[]>> blocks = source.run().apply(this);
        JavaRDD<byte[]> shuffle = Shuffles.route(blocks, layout.partitions(blocks.getNumPartitions()));
        if (timing == Timing.NOW) {
            Shuffles.write(shuffle);
            routes.keep(meter.looseTasks());
        }
        return new PassOutput(shuffle, layout, meter, limits, timing == Timing.NOW);
    }

    @Override
    public Iterator<Tuple2<Integer, byte[]>> run(Batch batch) {
        return new Task(batch);
    }

    private final class Task extends Shuffles.Rounds {
        private final Batch batch;
        private final int number = TaskContext.getPartitionId();
        private List<HashAggregator> tables = emptyTables();

        private final IdentityHashMap<Dictionary, Churn> churns = new IdentityHashMap<>();

        private final int leastRound =
                tables.stream().mapToInt(HashAggregator::leastRound).max().orElseThrow();

        Task(Batch batch) {
            this.batch = batch;
        }

        /** A task whose groups take more than its limit hands them to the shuffle, and starts afresh. */
        @Override
        boolean fill() {
            boolean more = batch.next();
            if (!more || aggregate() > limits.bytes()) {
                for (int table = 0; table < tables.size(); table++) {
                    handOn(table, !more);
                }
                tables = emptyTables();
                batch.forget();
                churns.clear();
            } else {
                batch.dictionaries().forEach(this::emptyIfFull);
            }
            return more;
        }

        private void emptyIfFull(Dictionary texts) {
            Churn churn = churns.computeIfAbsent(texts, absent -> Churn.ofTexts());
            if (!churn.isFull(batch.size, texts.size(), leastRound)) {
                return;
            }
            for (int table = 0; table < tables.size(); table++) {
                if (tables.get(table).holdsCodesOf(texts)) {
                    handOn(table, false);
                    tables.get(table).clear();
                }
            }
            Dictionary empty = texts.emptied(Churn.CACHED);
            batch.replace(texts, empty);
            churns.remove(texts);
            churns.put(empty, churn);
        }

        private void handOn(int table, boolean last) {
            Grouping grouping = groupings.get(table);
            HashAggregator groups = tables.get(table);
            for (int aggregate : PassLayout.spreadPercentiles(grouping)) {
                ((ExactPercentile) groups.aggregate(aggregate)).setRunsAside(run -> setAside(table, run));
            }
            boolean loose = grouping.sizing() == Grouping.Sizing.MEASURED
                    && routes.isLoose(table, number, groups.count(), groups.weight(List.of()), last);
            if (loose) {
                meter.noteLoose(table, number);
            }
            List<Tuple2<Integer, byte[]>> blocks = loose
                    ? groups.blocks(layout.loose(table, number), 1)
                    : groups.blocks(layout.firstHashed(table), grouping.partitions());
            meter.count(
                    table,
                    loose ? Meter.Kind.LOOSE : Meter.Kind.HASHED,
                    new Meter.Size(groups.count(), groups.weight(blocks)));
            ready.addAll(blocks);
        }

        private long setAside(int table, long[] values) {
            long run = Runs.name((long) number << Integer.SIZE | runs++, values);
            ready.add(new Tuple2<>(layout.aside(table, run), Runs.written(run, values)));
            meter.count(table, Meter.Kind.ASIDE, new Meter.Size(1, (long) Long.BYTES * values.length));
            return run;
        }

        /** Groups a batch, and returns the bytes that the task then holds. */
        private long aggregate() {
            for (int condition = 0; condition <= shared.size() && batch.size > 0; condition++) {
                probes.get(condition).forEach(probe -> probe.observe(batch));
                if (condition < shared.size()) {
                    batch.select(shared.get(condition));
                }
            }
            long bytes = batch.dictionaryBytes();
            for (int table = 0; table < tables.size() && batch.size > 0; table++) {
                HashAggregator groups = tables.get(table);
                if (groups.add(batch, further.get(table))) {
                    handOn(table, false);
                    groups.clear();
                }
                bytes += groups.bytes();
            }
            return bytes;
        }
    }

    private List<HashAggregator> emptyTables() {
        return groupings.stream().map(HashAggregator::new).toList();
    }
}
