package org.primecube.spark.kernel.parquet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.apache.parquet.io.ParquetDecodingException;

/** Part of an array that holds a Parquet page. Eight bytes can be read from any place in it. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record PageBytes(byte[] array, int start, int end) {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    PageBytes {
        if (start < 0 || start > end || end > array.length - Long.BYTES) {
            throw new ParquetDecodingException("a page is cut short");
        }
    }

    /** The array, or a new one if it has no room for a page of this length. */
    static byte[] withRoom(byte[] array, int length) {
        return array.length - Long.BYTES >= length ? array : new byte[Math.addExact(length, length / 8 + Long.BYTES)];
    }

    int length() {
        return end - start;
    }

    /** The bytes whose number the first four give. */
    PageBytes counted() {
        return drop(Integer.BYTES).take(intAt(array, start));
    }

    static long longAt(byte[] array, int place) {
        return (long) LONGS.get(array, place);
    }

    static int intAt(byte[] array, int place) {
        return (int) INTS.get(array, place);
    }

    /** The first bytes, which must be there. */
    PageBytes take(long count) {
        return new PageBytes(array, start, count < 0 || count > end - start ? -1 : start + (int) count);
    }

    PageBytes drop(long count) {
        return new PageBytes(array, take(count).end, end);
    }
}
