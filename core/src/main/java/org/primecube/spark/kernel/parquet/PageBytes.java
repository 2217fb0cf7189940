package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;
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

    static PageBytes of(BytesInput input) throws IOException {
        ByteBuffer bytes = input.toInputStream().slice(Math.toIntExact(input.size()));
        int length = bytes.remaining();
        if (bytes.hasArray() && bytes.array().length - Long.BYTES >= bytes.arrayOffset() + bytes.limit()) {
            int start = bytes.arrayOffset() + bytes.position();
            return new PageBytes(bytes.array(), start, start + length);
        }
        byte[] padded = new byte[length + Long.BYTES];
        bytes.get(padded, 0, length);
        return new PageBytes(padded, 0, length);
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
