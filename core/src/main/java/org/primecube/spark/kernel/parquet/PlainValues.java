package org.primecube.spark.kernel.parquet;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Decodes values in Parquet's plain encoding into the kernel's codes. Booleans are bits, which {@link RleDecoder} reads. */
final class PlainValues {
    private static final int INT96_BYTES = 12;
    private static final int JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long MICROS_A_DAY = 86_400_000_000L;

    private final PrimitiveTypeName type;
    private final int width;
    private final @Nullable TimeUnit unit;

    /** Null unless the codes are those of wide decimals. */
    private final @Nullable WideDecimals wide;

    private PageBytes page = new PageBytes(new byte[Long.BYTES], 0, 0);

    /** Where each text's length is, and then where the last text ends. */
    private int[] starts = {};

    PlainValues(PrimitiveType column, LongCodec codec) {
        this.type = column.getPrimitiveTypeName();
        this.unit = ParquetSupport.unit(column);
        this.wide = codec.form() == LongCodec.Form.WIDE_DECIMAL ? new WideDecimals(codec.precision()) : null;
        this.width = switch (type) {
            case INT32, FLOAT -> Integer.BYTES;
            case FIXED_LEN_BYTE_ARRAY -> column.getTypeLength();
            case INT64, DOUBLE -> Long.BYTES;
            case INT96 -> INT96_BYTES;
            case BOOLEAN, BINARY -> 0;
        };
    }

    void load(PageBytes bytes, int count) {
        if (type != PrimitiveTypeName.BINARY) {
            page = bytes.take((long) count * width);
            return;
        }
        page = bytes;
        if (starts.length <= count) {
            starts = new int[count + 1];
        }
        int place = bytes.start();
        for (int value = 0; value < count; value++) {
            starts[value] = place;
            int length = PageBytes.intAt(bytes.array(), place);
            if (length < 0 || length > bytes.end() - place - Integer.BYTES) {
                throw new ParquetDecodingException("a page is cut short");
            }
            place += Integer.BYTES + length;
        }
        starts[count] = place;
    }

    /**
     * Reads the values at {@code first + rows[i]}.
     *
     * @param adjacent whether each row follows the one before
     */
    void read(int first, int[] rows, int count, boolean adjacent, Vector into) {
        int start = page.start() + first * width;
        long[] codes = into.codes;
        switch (type) {
            case INT32 -> readInts(start, rows, count, adjacent, codes);
            case INT64 -> {
                readLongs(start, rows, count, adjacent, codes);
                toMicros(codes, count);
                into.checkLongs(count);
            }
            case INT96 -> {
                readJulian(start, rows, count, codes);
                into.checkLongs(count);
            }
            case FLOAT -> {
                readInts(start, rows, count, adjacent, codes);
                for (int index = 0; index < count; index++) {
                    codes[index] = LongCodec.bits(Float.intBitsToFloat((int) codes[index]));
                }
            }
            case DOUBLE -> readDoubles(start, rows, count, codes);
            case FIXED_LEN_BYTE_ARRAY -> readFixed(start, rows, count, into);
            case BINARY -> readTexts(first, rows, count, into);
            case BOOLEAN -> throw new IllegalStateException("Booleans are not read here");
        }
        if (wide != null && type != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY) {
            codeAsWide(count, into);
        }
    }

    /** Reads decimals in 128 bits. */
    void readWide(int first, int[] rows, int count, Vector into) {
        int start = page.start() + first * width;
        if (type == PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY) {
            spans(start, rows, count, into.codes);
            requireNonNull(wide).read(page.array(), count, into);
            return;
        }
        if (type == PrimitiveTypeName.INT32) {
            readInts(start, rows, count, false, into.codes);
        } else {
            readLongs(start, rows, count, false, into.codes);
        }
        for (int index = 0; index < count; index++) {
            into.highs[index] = into.codes[index] >> 63;
        }
    }

    private void readInts(int start, int[] rows, int count, boolean adjacent, long[] codes) {
        byte[] bytes = page.array();
        if (adjacent && count > 0) {
            int from = start + rows[0] * Integer.BYTES;
            for (int index = 0; index < count; index++) {
                codes[index] = PageBytes.intAt(bytes, from + index * Integer.BYTES);
            }
            return;
        }
        for (int index = 0; index < count; index++) {
            codes[index] = PageBytes.intAt(bytes, start + rows[index] * Integer.BYTES);
        }
    }

    private void readLongs(int start, int[] rows, int count, boolean adjacent, long[] codes) {
        byte[] bytes = page.array();
        if (adjacent && count > 0) {
            ByteBuffer.wrap(bytes, start + rows[0] * Long.BYTES, count * Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asLongBuffer()
                    .get(codes, 0, count);
            return;
        }
        for (int index = 0; index < count; index++) {
            codes[index] = PageBytes.longAt(bytes, start + rows[index] * Long.BYTES);
        }
    }

    private void toMicros(long[] codes, int count) {
        if (unit == TimeUnit.NANOS) {
            for (int index = 0; index < count; index++) {
                codes[index] = Math.floorDiv(codes[index], 1_000);
            }
        } else if (unit == TimeUnit.MILLIS) {
            for (int index = 0; index < count; index++) {
                codes[index] = Math.multiplyExact(codes[index], 1_000L);
            }
        }
    }

    /** An INT96 is the nanoseconds of a day, and then its Julian number. Far from our time, the sum wraps around as in Spark's writer. */
    private void readJulian(int start, int[] rows, int count, long[] codes) {
        byte[] bytes = page.array();
        for (int index = 0; index < count; index++) {
            int place = start + rows[index] * INT96_BYTES;
            int day = PageBytes.intAt(bytes, place + Long.BYTES) - JULIAN_DAY_OF_1970;
            codes[index] = day * MICROS_A_DAY + PageBytes.longAt(bytes, place) / 1_000;
        }
    }

    private void readDoubles(int start, int[] rows, int count, long[] codes) {
        byte[] bytes = page.array();
        for (int index = 0; index < count; index++) {
            codes[index] = LongCodec.bits(
                    Double.longBitsToDouble(PageBytes.longAt(bytes, start + rows[index] * Double.BYTES)));
        }
    }

    private void readFixed(int start, int[] rows, int count, Vector into) {
        byte[] bytes = page.array();
        long[] codes = into.codes;
        if (wide != null) {
            spans(start, rows, count, codes);
            WideDecimals.code(bytes, count, into);
            return;
        }
        int spare = Long.SIZE - width * Byte.SIZE;
        for (int index = 0; index < count; index++) {
            codes[index] = Long.reverseBytes(PageBytes.longAt(bytes, start + rows[index] * width)) >> spare;
        }
        into.checkLongs(count);
    }

    private void spans(int start, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = WideDecimals.span(start + rows[index] * width, width);
        }
    }

    /** Replaces unscaled values of 64 bits by the codes that they have as wide decimals. */
    private static void codeAsWide(int count, Vector into) {
        ByteBuffer bytes = ByteBuffer.allocate(count * Long.BYTES);
        for (int index = 0; index < count; index++) {
            bytes.putLong(into.codes[index]);
            into.codes[index] = WideDecimals.span(index * Long.BYTES, Long.BYTES);
        }
        WideDecimals.code(bytes.array(), count, into);
        into.bits = -1;
    }

    private void readTexts(int first, int[] rows, int count, Vector into) {
        long[] codes = into.codes;
        for (int index = 0; index < count; index++) {
            int value = first + rows[index];
            int text = starts[value] + Integer.BYTES;
            codes[index] = WideDecimals.span(text, starts[value + 1] - text);
        }
        into.dictionary.code(page.array(), codes, count);
    }
}
