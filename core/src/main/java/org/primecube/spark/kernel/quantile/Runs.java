package org.primecube.spark.kernel.quantile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.Vector;
import scala.Tuple2;

/**
 * The messages about runs. A run is the values of one group's inexact bins, which a task sets aside in the shuffle's files. Once the bins
 * have shown between which two values a percentile lies, each run is asked for just the values in between.
 */
public final class Runs {
    /** The partition of the table that has a run's group, and the place of the percentile among its aggregates. */
    public record Address(int partition, int aggregate) {}

    public record Request(long run, long low, long high, Address replyTo) {
        public byte[] written() {
            Block block = new Block();
            block.writeLong(run);
            block.writeLong(low);
            block.writeLong(high);
            block.writeInt(replyTo.partition());
            block.writeInt(replyTo.aggregate());
            return block.written();
        }

        static Request read(byte[] written) {
            Block block = new Block(written);
            return new Request(
                    block.readLong(),
                    block.readLong(),
                    block.readLong(),
                    new Address(block.readInt(), block.readInt()));
        }
    }

    /** A run's values in the requested range, and how many it has on either side. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Reply(long run, long below, long[] within, long above) {
        public void write(Block block) {
            block.writeLong(run);
            block.writeLong(below);
            block.writeLong(above);
            block.writeInt(within.length);
            block.writeCodes(within, within.length);
        }

        public static Reply read(Block block) {
            long run = block.readLong();
            long below = block.readLong();
            long above = block.readLong();
            return new Reply(run, below, block.readCodes(block.readInt()), above);
        }
    }

    private Runs() {}

    /**
     * A run's name. It depends on the values too, so that where a task runs again and cuts other runs, replies about the old ones are refused.
     *
     * @param serial a number that no other run of the pass has
     */
    public static long name(long serial, long[] values) {
        long name = serial * 0xD6E8FEB86659FD93L;
        for (long value : values) {
            long mixed = value * 0x9E3779B97F4A7C15L;
            name += mixed ^ mixed >>> 29;
        }
        return name;
    }

    public static byte[] written(long name, long[] values) {
        Block block = new Block();
        block.writeLong(name);
        block.writeInt(values.length);
        block.writeCodes(values, values.length);
        return block.written();
    }

    /** The reply to each request, with where it goes. One run is in memory at a time. */
    public static List<Tuple2<Address, Reply>> reply(Iterator<byte[]> requests, Iterator<byte[]> runs) {
        Map<Long, List<Request>> open = new HashMap<>();
        requests.forEachRemaining(written -> {
            Request request = Request.read(written);
            open.computeIfAbsent(request.run(), run -> new ArrayList<>()).add(request);
        });
        List<Tuple2<Address, Reply>> replies = new ArrayList<>();
        Vector values = new Vector();
        runs.forEachRemaining(written -> {
            Block block = new Block(written);
            List<Request> own = open.getOrDefault(block.readLong(), List.of());
            int count = block.readInt();
            block.readCodes(values, count);
            own.forEach(request -> replies.add(new Tuple2<>(request.replyTo(), reply(request, values.codes, count))));
        });
        return replies;
    }

    private static Reply reply(Request request, long[] values, int count) {
        LongStream.Builder found = LongStream.builder();
        long low = request.low();
        long width = request.high() - low + Long.MIN_VALUE;
        int below = 0;
        for (int place = 0; place < count; place++) {
            long value = values[place];
            below += value < low ? 1 : 0;
            // One unsigned comparison, which seldom holds and so is well predicted.
            if (value - low + Long.MIN_VALUE <= width) {
                found.add(value);
            }
        }
        long[] within = found.build().toArray();
        return new Reply(request.run(), below, within, (long) count - below - within.length);
    }
}
