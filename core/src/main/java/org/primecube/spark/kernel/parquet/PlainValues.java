package org.primecube.spark.kernel.parquet;

import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Decodes values in Parquet's plain encoding into the kernel's codes. */
final class PlainValues {
    private final PrimitiveTypeName type;
    private final int width;
    private final boolean nanoseconds;
    private PageBytes page = new PageBytes(new byte[Long.BYTES], 0, 0);

    /** Where each text's length is, and then where the last text ends. */
    private int[] starts = {};

    PlainValues(PrimitiveType column) {
        this.type = column.getPrimitiveTypeName();
        this.nanoseconds = ParquetSupport.isNanoseconds(column);
        this.width = switch (type) {
            case INT32, FLOAT -> Integer.BYTES;
            case FIXED_LEN_BYTE_ARRAY -> column.getTypeLength();
            case INT64, DOUBLE, BINARY -> Long.BYTES;
            case BOOLEAN, INT96 -> throw new IllegalStateException("the kernel has no decoder for " + type);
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

    /** Reads the values at {@code first + rows[i]}. */
    void read(int first, int[] rows, int count, Vector into) {
        byte[] bytes = page.array();
        int start = page.start() + first * width;
        long[] codes = into.codes;
        switch (type) {
            case INT32 -> {
                for (int index = 0; index < count; index++) {
                    codes[index] = PageBytes.intAt(bytes, start + rows[index] * Integer.BYTES);
                }
            }
            case FLOAT -> {
                for (int index = 0; index < count; index++) {
                    codes[index] = LongCodec.bits(
                            Float.intBitsToFloat(PageBytes.intAt(bytes, start + rows[index] * Float.BYTES)));
                }
            }
            case DOUBLE -> {
                for (int index = 0; index < count; index++) {
                    codes[index] = LongCodec.bits(
                            Double.longBitsToDouble(PageBytes.longAt(bytes, start + rows[index] * Double.BYTES)));
                }
            }
            case INT64 -> {
                for (int index = 0; index < count; index++) {
                    codes[index] = PageBytes.longAt(bytes, start + rows[index] * Long.BYTES);
                }
                for (int index = 0; nanoseconds && index < count; index++) {
                    codes[index] = Math.floorDiv(codes[index], 1_000);
                }
                into.checkLongs(count);
            }
            case FIXED_LEN_BYTE_ARRAY -> {
                int spare = Long.SIZE - width * Byte.SIZE;
                for (int index = 0; index < count; index++) {
                    codes[index] = Long.reverseBytes(PageBytes.longAt(bytes, start + rows[index] * width)) >> spare;
                }
                into.checkLongs(count);
            }
            case BOOLEAN, INT96 -> throw new IllegalStateException("the kernel has no decoder for " + type);
            case BINARY -> {
                for (int index = 0; index < count; index++) {
                    int value = first + rows[index];
                    int text = starts[value] + Integer.BYTES;
                    codes[index] = (long) text << Integer.SIZE | (starts[value + 1] - text);
                }
                into.dictionary.code(bytes, codes, count);
            }
        }
    }
}
