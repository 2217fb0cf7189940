package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Operator;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.probe.Probe;
import org.primecube.spark.kernel.scan.Inputs;
import scala.Tuple2;

/**
 * One pass over the facts that makes several tables. Each table is a range of one shuffle's partitions. Spark keeps a shuffle's files, so
 * however often and in whatever order the tables are read, the facts are read once.
 */
public final class SharedScan implements Inputs.Work<Tuple2<Integer, byte[]>> {
    private static final long serialVersionUID = 1;
    /** A task whose groups take more than this hands them to the shuffle, and starts afresh. */
    private static final long TASK_BYTES = 96L << 20;

    private final List<Grouping> groupings;
    private final List<VectorExpression> shared;
    private final List<@Nullable VectorExpression> further = new ArrayList<>();
    private final int[] firsts;

    /** The probes that come before each shared condition, and last those that come after all. */
    private final List<List<Probe>> probes = new ArrayList<>();

    private SharedScan(List<Grouping> groupings, List<Probe> probes) {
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
        this.firsts = new int[groupings.size() + 1];
        for (int table = 0; table < groupings.size(); table++) {
            firsts[table + 1] = firsts[table] + groupings.get(table).partitions();
            further.add(groupings.get(table).conditions().stream()
                    .filter(condition -> !shared.contains(condition))
                    .reduce((left, right) -> new VectorExpression.Condition(Operator.AND, left, right))
                    .orElse(null));
        }
    }

    /** The tables. Nothing runs until one is read. */
    public static List<ShuffledTable> over(
            Inputs inputs, Dataset<Row> facts, List<Grouping> groupings, List<Probe> probes) {
        return over(pass -> inputs.run(facts, pass), groupings, probes);
    }

    static List<ShuffledTable> over(
            Function<SharedScan, JavaRDD<Tuple2<Integer, byte[]>>> run, List<Grouping> groupings, List<Probe> probes) {
        SharedScan pass = new SharedScan(groupings, probes);
        JavaRDD<byte[]> blocks = JavaPairRDD.fromJavaRDD(run.apply(pass))
                .partitionBy(new HashPartitioner(pass.firsts[groupings.size()]))
                .values();
        return IntStream.range(0, groupings.size())
                .mapToObj(table -> new ShuffledTable(
                        groupings.get(table),
                        PartitionPruningRDD.create(blocks.rdd(), new Range(pass.firsts[table], pass.firsts[table + 1]))
                                .toJavaRDD()))
                .toList();
    }

    private record Range(int first, int end) implements scala.Function1<Object, Object>, Serializable {
        @Override
        public Object apply(Object partition) {
            return (int) partition >= first && (int) partition < end;
        }
    }

    @Override
    public Iterator<Tuple2<Integer, byte[]>> run(Batch batch) {
        return new Task(batch);
    }

    /** The blocks of one task, which are made as the shuffle asks for them. */
    private final class Task implements Iterator<Tuple2<Integer, byte[]>> {
        private final Batch batch;
        private final Deque<Tuple2<Integer, byte[]>> ready = new ArrayDeque<>();
        private List<HashAggregator> tables = emptyTables();
        private boolean more = true;

        Task(Batch batch) {
            this.batch = batch;
        }

        @Override
        public boolean hasNext() {
            while (ready.isEmpty() && more) {
                more = batch.next();
                if (!more || aggregate() > TASK_BYTES) {
                    for (int table = 0; table < tables.size(); table++) {
                        ready.addAll(tables.get(table).blocks(firsts[table]));
                    }
                    tables = emptyTables();
                    batch.forget();
                }
            }
            return !ready.isEmpty();
        }

        @Override
        public Tuple2<Integer, byte[]> next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            return ready.remove();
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
                    ready.addAll(groups.blocks(firsts[table]));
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
