package org.primecube.spark.kernel.expression;

import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import org.primecube.spark.kernel.vector.LongCodec;

/** The offsets of a time zone, remembered for spans of about 19 hours in which its clocks do not change. */
final class ZoneOffsets {
    private static final int SPAN_BITS = 36;
    /** Enough for any 17 years on end. */
    private static final int SLOTS = 1 << 13;

    private static final long MICROS = 1_000_000;
    private static final int CHANGES = Integer.MIN_VALUE;

    private final ZoneRules rules;
    private final int[] spans = new int[SLOTS];
    private final int[] seconds = new int[SLOTS];

    ZoneOffsets(ZoneId zone) {
        this.rules = zone.getRules();
        Arrays.fill(spans, Integer.MIN_VALUE);
    }

    /** Adds to each instant its offset, in microseconds. */
    void toLocal(long[] micros, long[] into, int count) {
        if (rules.isFixedOffset()) {
            long offset = at(0) * MICROS;
            for (int row = 0; row < count; row++) {
                into[row] = micros[row] + offset;
            }
            return;
        }
        for (int row = 0; row < count; row++) {
            int span = (int) (micros[row] >> SPAN_BITS);
            int slot = span & (SLOTS - 1);
            if (spans[slot] != span) {
                spans[slot] = span;
                seconds[slot] = throughout(span);
            }
            into[row] = micros[row] + (seconds[slot] == CHANGES ? at(micros[row]) : seconds[slot]) * MICROS;
        }
    }

    private int throughout(long span) {
        long first = span << SPAN_BITS;
        ZoneOffsetTransition next = rules.nextTransition(LongCodec.instant(first));
        return next == null || next.getInstant().isAfter(LongCodec.instant(first + ((1L << SPAN_BITS) - 1)))
                ? at(first)
                : CHANGES;
    }

    private int at(long micros) {
        return rules.getOffset(LongCodec.instant(micros)).getTotalSeconds();
    }
}
