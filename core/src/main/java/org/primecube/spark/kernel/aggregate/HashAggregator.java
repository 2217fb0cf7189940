package org.primecube.spark.kernel.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.Dictionary;
import org.primecube.spark.kernel.vector.GroupIndex;
import org.primecube.spark.kernel.vector.KeyTable;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;
import scala.Tuple2;

/** The groups of one {@link Grouping} in one task: made from facts and written as blocks, or merged from blocks and read as rows. */
final class HashAggregator {

    /** Where this share of the facts start a new group, looking for their groups costs more than shuffling them all. */
    private static final double SCATTERED = 0.92;

    /** When groups are handed to the shuffle early, each block still gets at least so many. */
    private static final int SHORTEST_BLOCK = 512;

    /** Once a task has stopped looking for its facts' groups, it tries again after so many rounds. */
    private static final int ROUNDS_UNJUDGED = 32;

    private static final int SLOT_BYTES = 24;
    private static final int COLUMN_BYTES = 12;
    private static final int ROWS_READ_AHEAD = 450_000;
    private static final int BYTES_READ_AHEAD = 16 << 20;

    private final Grouping grouping;
    private final GroupIndex index;
    private List<Accumulator> accumulators;
    private final LongCodec[] codecs;
    private final Churn churn = Churn.ofGroups();
    private long rowsAdded;
    private int rounds;
    private Vector[] keys;
    private int[] groups = {};

    HashAggregator(Grouping grouping) {
        this.grouping = grouping;
        this.codecs = grouping.keys().stream().map(CodedExpression::codec).toArray(LongCodec[]::new);
        this.index = new GroupIndex(grouping.keys().size());
        this.accumulators = accumulators(grouping);
        this.keys = Stream.generate(Vector::new).limit(grouping.keys().size()).toArray(Vector[]::new);
    }

    private static List<Accumulator> accumulators(Grouping grouping) {
        List<Accumulator> made = new ArrayList<>();
        grouping.aggregates().forEach(aggregate -> made.add(aggregate.create(made)));
        return made;
    }

    /**
     * Takes in a batch, and tells whether the groups are better handed on now: there are many, and the facts no longer come back to them. They
     * are then written while they are in the cache.
     */
    boolean add(Batch batch, @Nullable VectorExpression condition) {
        long[] wanted = condition == null ? null : batch.evaluate(condition).codes;
        int rows = wanted == null ? batch.size : sum(wanted, batch.size);
        if (rows == 0) {
            return false;
        }
        int known = index.size();
        keys = grouping.keys().stream()
                .map(key -> batch.evaluate(key.expression()))
                .toArray(Vector[]::new);
        find(batch.size, wanted);
        accumulators.forEach(accumulator -> accumulator.add(batch, groups));

        rowsAdded += rows;

        // Each block carries the texts that it uses, so a round of keys with text ends only with its dictionary.
        int least = Math.max(leastRound(), texts() * 4);
        return !index.isDirect() && churn.isFull(rows, fresh(batch.size, known), index.size(), least);
    }

    private int texts() {
        return Arrays.stream(keys).mapToInt(key -> key.dictionary.size()).max().orElse(0);
    }

    /** How many groups a round should have for its blocks not to be tiny. */
    int leastRound() {
        return SHORTEST_BLOCK * grouping.partitions();
    }

    /** Whether the groups have codes of this dictionary, or may have. */
    boolean holdsCodesOf(Dictionary dictionary) {
        return Arrays.stream(keys).anyMatch(key -> key.dictionary.equals(dictionary))
                || accumulators.stream().anyMatch(Accumulator::holdsTexts);
    }

    private static int sum(long[] wanted, int count) {
        long sum = 0;
        for (int row = 0; row < count; row++) {
            sum += wanted[row];
        }
        return (int) sum;
    }

    /** How many rows of the last batch fell into groups from {@code first} on. */
    private int fresh(int count, int first) {
        int fresh = 0;
        for (int row = 0; row < count; row++) {
            fresh += (first - 1 - groups[row]) >>> 31;
        }
        return fresh;
    }

    /** Starts a round with no groups, once they have been written. */
    void clear() {
        int size = index.size();
        rounds++;
        index.clear(size < Churn.CACHED / 2 || size <= rowsAdded * SCATTERED || rounds % ROUNDS_UNJUDGED == 0);
        rowsAdded = 0;
        accumulators = accumulators(grouping);
        accumulators.forEach(accumulator -> accumulator.reserve(Math.min(size, 2 * Churn.CACHED)));
    }

    private void find(int count, long @Nullable [] wanted) {
        if (groups.length < count) {
            groups = new int[count];
        }
        index.find(Arrays.stream(keys).map(key -> key.codes).toArray(long[][]::new), count, wanted, groups);
        accumulators.forEach(accumulator -> accumulator.reserve(index.size()));
    }

    long bytes() {
        return index.bytes()
                + accumulators.stream().mapToLong(Accumulator::bytes).sum();
    }

    /** With the dictionaries, which in a merge are its own. */
    long mergedBytes() {
        return bytes()
                + Arrays.stream(keys).mapToLong(key -> key.dictionary.bytes()).sum();
    }

    /** About the memory that the groups take in a merge, given the blocks that they have been written as. */
    long weight(List<Tuple2<Integer, byte[]>> blocks) {
        return (long) count() * (SLOT_BYTES + COLUMN_BYTES * (keys.length + accumulators.size()))
                + accumulators.stream().mapToLong(Accumulator::expandedBytes).sum()
                + 2 * blocks.stream().mapToLong(block -> block._2().length).sum();
    }

    /** A block for each of so many partitions that has groups, numbered from {@code first}. */
    List<Tuple2<Integer, byte[]>> blocks(int first, int count) {
        List<Tuple2<Integer, byte[]>> blocks = new ArrayList<>();
        int[][] partitions = HashPartitions.of(grouping, index, keys, count);
        for (int partition = 0; partition < partitions.length; partition++) {
            int[] members = partitions[partition];
            if (members.length > 0) {
                Block block = new Block();
                block.writeInt(members.length);
                long[] buffer = new long[members.length];
                for (int key = 0; key < keys.length; key++) {
                    for (int place = 0; place < members.length; place++) {
                        buffer[place] = index.code(members[place], key);
                    }
                    block.writeColumn(
                            buffer, members.length, grouping.keys().get(key).codec(), keys[key].dictionary);
                }
                accumulators.forEach(accumulator -> accumulator.write(block, members, buffer));
                blocks.add(new Tuple2<>(first + partition, block.written()));
            }
        }
        return blocks;
    }

    static HashAggregator ofBlocks(Grouping grouping, Iterator<byte[]> blocks) {
        return merged(grouping, Supplement.ofAll(blocks));
    }

    /** Merges a table's blocks, which come before those of any later round. */
    static HashAggregator merged(Grouping grouping, Iterator<Supplement> blocks) {
        List<Supplement> first = new ArrayList<>();
        long rows = 0;
        for (long bytes = 0; rows < ROWS_READ_AHEAD && bytes < BYTES_READ_AHEAD && blocks.hasNext(); ) {
            Supplement next = blocks.next();
            first.add(next);
            rows += new Block(next.block()).readInt();
            bytes += next.block().length;
        }
        HashAggregator groups = new HashAggregator(grouping);
        groups.index.expect((int) Math.min(rows, ROWS_READ_AHEAD));
        if (rows > Churn.CACHED && Arrays.stream(groups.codecs).anyMatch(LongCodec::usesDictionary)) {
            groups.index.startHashed();
        }
        first.forEach(groups::merge);
        first.clear();
        blocks.forEachRemaining(groups::merge);
        return groups;
    }

    void merge(Supplement written) {
        Block block = new Block(written.block());
        int count = block.readInt();
        for (int key = 0; count > 0 && key < keys.length; key++) {
            block.readColumn(keys[key], count, codecs[key]);
        }
        if (count > 0) {
            find(count, null);
        }
        if (written.aggregate() == Supplement.ALL) {
            accumulators.forEach(accumulator -> accumulator.merge(block, groups, count));
        } else {
            accumulators.get(written.aggregate()).supplement(block, groups, count);
        }
    }

    /** The first key of each group in these blocks, with no merge. It must use no dictionary. */
    static long[] firstKeys(List<byte[]> blocks) {
        long[] codes = new long
                [blocks.stream().mapToInt(block -> new Block(block).readInt()).sum()];
        Vector keys = new Vector();
        int done = 0;
        for (byte[] written : blocks) {
            Block block = new Block(written);
            int count = block.readInt();
            block.readCodes(keys, count);
            System.arraycopy(keys.codes, 0, codes, done, count);
            done += count;
        }
        return codes;
    }

    /** One key of each group, from group 1. */
    long[] codes(int key) {
        long[] codes = new long[index.size() - 1];
        Arrays.setAll(codes, place -> index.code(place + 1, key));
        return codes;
    }

    void check(UniqueFirstKey rule) {
        long[] codes = codes(0);
        KeyTable places = KeyTable.places(codes);
        for (int place = 0; place < codes.length; place++) {
            if (places.find(codes[place]) < place) {
                throw rule.fault(values(places.find(codes[place]) + 1), values(place + 1));
            }
        }
    }

    private List<@Nullable Object> values(int group) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int key = 0; key < keys.length; key++) {
            values.add(codecs[key].value(index.code(group, key), keys[key].dictionary));
        }
        return values;
    }

    /** How many groups there are. They are numbered from 1. */
    int count() {
        return index.size() - 1;
    }

    int width() {
        return keys.length;
    }

    Accumulator aggregate(int place) {
        return accumulators.get(place);
    }

    /** Fills a vector with one key of some groups, which is null for group 0. */
    void readKey(int key, int[] wanted, int count, Vector into) {
        long[] codes = into.codes;
        boolean hasNull = false;
        for (int row = 0; row < count; row++) {
            codes[row] = wanted[row] == 0 ? Vector.NULL : index.code(wanted[row], key);
            hasNull |= codes[row] == Vector.NULL;
        }
        into.hasNull = hasNull;
        if (codecs[key].usesDictionary()) {
            into.translate(keys[key].dictionary, count);
        }
    }

    @Nullable
    Object key(int group, int key) {
        return codecs[key].internal(index.code(group, key), keys[key].dictionary);
    }

    /** The keys and the finished aggregates of each group, and {@code more} columns that {@code fill} sets. */
    Iterator<InternalRow> rows(int more, java.util.function.ObjIntConsumer<@Nullable Object[]> fill) {
        int[] widths = accumulators.stream()
                .mapToInt(accumulator -> accumulator.types().size())
                .toArray();
        int width = keys.length + Arrays.stream(widths).sum() + more;
        return new Iterator<>() {
            private int group = 1;

            @Override
            public boolean hasNext() {
                return group < index.size();
            }

            @Override
            public InternalRow next() {
                @Nullable Object[] row = new Object[width];
                int column = 0;
                for (; column < codecs.length; column++) {
                    row[column] = key(group, column);
                }
                for (int aggregate = 0; aggregate < widths.length; column += widths[aggregate++]) {
                    accumulators.get(aggregate).finish(group, row, column);
                }
                fill.accept(row, group++);
                return new GenericInternalRow(row);
            }
        };
    }
}
