package org.primecube.spark.kernel.quantile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Lazy;
import org.primecube.spark.kernel.vector.Block;

/**
 * The values of each group. A group of which a task has few is shuffled as those values. Of any other the merge gets only
 * {@link Binning bins}, and the names of the {@link Runs runs} that have the values of the inexact ones.
 */
public final class ValueSummary {
    private static final int LEAST_BINNED = 2048;
    private static final long LISTED_BYTES = 32;
    private static final long BIN_BYTES = 64;

    /** What stands for the values of a bin that is not exact. */
    public enum Inexact {
        LOW_END,
        HIGH_END,
        NOTHING
    }

    private final GroupedValues values = new GroupedValues();
    private final Bins bins = new Bins();
    private final Supplier<GroupedValues> binsOfGroups = new Lazy<>(bins::byGroup);
    private final GroupedValues runs = new GroupedValues();
    private long writtenBytes;

    /** See {@link GroupedValues#addCodes}. */
    public void addCodes(int[] groups, long[] codes, int count, boolean doubles) {
        values.addCodes(groups, codes, count, doubles);
    }

    /** Takes a run's reply in place of its bins. The values outside its range are never selected, so any on their side stands for them. */
    public void add(int group, Runs.Reply reply) {
        bins.add(group, Long.MIN_VALUE, Long.MIN_VALUE, reply.below());
        bins.add(group, Long.MAX_VALUE, Long.MAX_VALUE, reply.above());
        for (long value : reply.within()) {
            values.add(group, value);
        }
    }

    /**
     * Writes some groups.
     *
     * @param sizes has room for a long for each
     * @param aside takes a run and gives its name; null where all values are to be listed
     */
    public void write(Block block, int[] groups, long[] sizes, @Nullable ToLongFunction<long[]> aside) {
        Bins written = new Bins();
        List<long[]> named = new ArrayList<>();
        long[] all = values.array();
        int listed = 0;
        for (int place = 0; place < groups.length; place++) {
            int group = groups[place];
            sizes[place] = (long) values.end(group) - values.start(group);
            if (aside != null && sizes[place] >= LEAST_BINNED) {
                sizes[place] = 0;
                long[] run = Binning.summarise(all, values.start(group), values.end(group), place, written);
                if (run.length > 0) {
                    named.add(new long[] {place, aside.applyAsLong(run)});
                }
            }
            listed += (int) sizes[place];
            passOn(group, place, written, named);
        }
        long[] few = new long[listed];
        for (int place = 0, end = 0; place < groups.length; end += (int) sizes[place++]) {
            System.arraycopy(all, values.start(groups[place]), few, end, (int) sizes[place]);
        }
        block.writeCodes(sizes, groups.length);
        block.writeCodes(few, listed);
        written.write(block);
        block.writeInt(named.size());
        for (long[] run : named) {
            block.writeInt((int) run[0]);
            block.writeLong(run[1]);
        }
        writtenBytes += LISTED_BYTES * listed + BIN_BYTES * written.size();
    }

    /** Hands on the bins and runs that a group has from an earlier merge. */
    private void passOn(int group, int place, Bins written, List<long[]> named) {
        GroupedValues own = binsOfGroups.get();
        for (int index = own.start(group); index < own.end(group); index++) {
            int bin = (int) own.array()[index];
            written.add(place, bins.low(bin), bins.high(bin), bins.count(bin));
        }
        for (int index = runs.start(group); index < runs.end(group); index++) {
            named.add(new long[] {place, runs.array()[index]});
        }
    }

    /** Takes in what {@link #write} wrote. */
    public void merge(Block block, int[] groups, int count) {
        long[] sizes = block.readCodes(count);
        long[] few = block.readCodes((int) Arrays.stream(sizes).sum());
        for (int place = 0, next = 0; place < count; place++) {
            for (long left = sizes[place]; left > 0; left--) {
                values.add(groups[place], few[next++]);
            }
        }
        bins.read(block, groups);
        for (int left = block.readInt(); left > 0; left--) {
            runs.add(groups[block.readInt()], block.readLong());
        }
    }

    /** The group of each run, by its name. */
    public Map<Long, Integer> runs() {
        Map<Long, Integer> groups = new HashMap<>();
        for (int group = 0; runs.start(group) < runs.size(); group++) {
            for (int index = runs.start(group); index < runs.end(group); index++) {
                if (groups.put(runs.array()[index], group) != null) {
                    throw new IllegalStateException("two runs have one name");
                }
            }
        }
        return groups;
    }

    /** Adds a group's values to a selection. */
    public void gather(int group, Inexact inexact, Selection into) {
        long[] all = values.array();
        for (int index = values.start(group), end = values.end(group); index < end; index++) {
            into.add(all[index], 1);
        }
        GroupedValues own = binsOfGroups.get();
        for (int index = own.start(group); index < own.end(group); index++) {
            int bin = (int) own.array()[index];
            if (inexact != Inexact.NOTHING || bins.low(bin) == bins.high(bin)) {
                into.add(inexact == Inexact.HIGH_END ? bins.high(bin) : bins.low(bin), bins.count(bin));
            }
        }
    }

    public long bytes() {
        return values.bytes() + bins.bytes() + runs.bytes();
    }

    /** About the memory that merging the written groups takes. */
    public long writtenBytes() {
        return writtenBytes;
    }
}
