package org.primecube.spark.kernel.parquet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import org.primecube.DataException;
import org.primecube.spark.kernel.vector.Vector;

/**
 * Reads decimals of over 18 digits from their unscaled values in big-endian two's complement, as Parquet and Spark's vectors hold them. A value
 * is given as a span: its start in an array, in the upper half of a long, and its length.
 */
public final class WideDecimals {
    private static final int BYTES = 2 * Long.BYTES;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final int precision;

    /** The halves of the least number that has too many digits. */
    private final long limitHigh;

    private final long limitLow;

    public WideDecimals(int precision) {
        BigInteger limit = BigInteger.TEN.pow(precision);
        this.precision = precision;
        this.limitHigh = limit.shiftRight(Long.SIZE).longValue();
        this.limitLow = limit.longValue();
    }

    public static long span(int start, int length) {
        return (long) start << Integer.SIZE | length;
    }

    /** Replaces the spans in a vector's codes by the codes of their values. */
    public static void code(byte[] source, int count, Vector into) {
        long[] spans = into.codes;
        for (int index = 0; index < count; index++) {
            spans[index] = shortest(source, spans[index]);
        }
        into.dictionary.code(source, spans, count);
    }

    /** Leaves out the bytes that only repeat the sign, as {@link BigInteger#toByteArray} does. */
    private static long shortest(byte[] source, long span) {
        int start = (int) (span >>> Integer.SIZE);
        int length = (int) span;
        while (length > 1 && source[start] == source[start + 1] >> 7) {
            start++;
            length--;
        }
        return span(start, length);
    }

    /** Replaces the spans in a vector's codes by their values in 128 bits. */
    public void read(byte[] source, int count, Vector into) {
        long[] lows = into.codes;
        long[] highs = into.highs;
        for (int index = 0; index < count; index++) {
            long span = (int) lows[index] > BYTES ? shortest(source, lows[index]) : lows[index];
            int start = (int) (span >>> Integer.SIZE);
            int length = (int) span;
            long low;
            long high;
            if (length > BYTES || length == 0) {
                throw tooLong();
            } else if (length > Long.BYTES) {
                low = (long) LONGS.get(source, start + length - Long.BYTES);
                high = (long) LONGS.get(source, start) >> ((BYTES - length) * Byte.SIZE);
            } else {
                low = source[start];
                for (int next = 1; next < length; next++) {
                    low = low << Byte.SIZE | (source[start + next] & 0xFF);
                }
                high = low >> 63;
            }
            long sign = high >> 63;
            if ((high ^ sign) >= limitHigh
                    && ((high ^ sign) > limitHigh || Long.compareUnsigned(low ^ sign, limitLow + sign) >= 0)) {
                throw tooLong();
            }
            lows[index] = low;
            highs[index] = high;
        }
    }

    private DataException tooLong() {
        return new DataException(
                "a column of decimals of " + precision + " digits holds a value that is no such decimal");
    }
}
