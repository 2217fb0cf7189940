package org.primecube.spark.kernel.aggregate;

import java.util.Arrays;
import java.util.Iterator;
import org.primecube.spark.kernel.quantile.Runs;
import org.primecube.spark.kernel.vector.Block;

/** A block for the merge of a table: of all its aggregates, or from a later round that is for one of them. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Supplement(int aggregate, byte[] block) {
    static final int ALL = -1;

    /** A run's reply as the place of its aggregate, and then a block of no groups. */
    static byte[] written(int aggregate, Runs.Reply reply) {
        Block block = new Block();
        block.writeInt(aggregate);
        block.writeInt(0);
        reply.write(block);
        return block.written();
    }

    static Supplement ofReply(byte[] written) {
        return new Supplement(new Block(written).readInt(), Arrays.copyOfRange(written, Integer.BYTES, written.length));
    }

    static Iterator<Supplement> ofAll(Iterator<byte[]> blocks) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return blocks.hasNext();
            }

            @Override
            public Supplement next() {
                return new Supplement(ALL, blocks.next());
            }
        };
    }
}
