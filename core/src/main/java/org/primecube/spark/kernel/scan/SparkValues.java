package org.primecube.spark.kernel.scan;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.apache.spark.sql.execution.vectorized.ConstantColumnVector;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.parquet.WideDecimals;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Codes one column of Spark's batches, with a loop for each type. It is given at least one row, and none that is null. */
final class SparkValues {
    private static final int INT_DIGITS = 9;

    private final LongCodec codec;
    private final int place;
    private final WideDecimals wide;
    private final EntryCodes codes = new EntryCodes();
    private final EntryCodes lows = new EntryCodes();
    private final EntryCodes highs = new EntryCodes();
    private int[] entries = {};
    private byte[] copied = {};

    SparkValues(LongCodec codec, int place) {
        this.codec = codec;
        this.place = place;
        this.wide = new WideDecimals(codec.precision());
    }

    void read(ColumnarBatch batch, int[] rows, int count, Vector into) {
        ColumnVector column = batch.column(place);
        IntToLongFunction one = index -> codec.code(batch.getRow(rows[index]), place, into.dictionary);
        if (column instanceof ConstantColumnVector) {
            Arrays.fill(into.codes, 0, count, one.applyAsLong(0));
            return;
        }
        IcebergVector arrow = IcebergVector.of(column, batch.numRows()).orElse(null);
        Object dictionary = findEntries(column, arrow, rows, count);
        if (dictionary != null) {
            codes.read(dictionary, into.dictionary, entries, count, into.codes, one);
        } else if (!readPlain(column, arrow, rows, count, into)) {
            for (int index = 0; index < count; index++) {
                into.codes[index] = one.applyAsLong(index);
            }
        }
    }

    void readWide(ColumnarBatch batch, int[] rows, int count, Vector into) {
        ColumnVector column = batch.column(place);
        IntFunction<BigInteger> one = index -> requireNonNull(codec.unscaled(batch.getRow(rows[index]), place));
        IcebergVector arrow = IcebergVector.of(column, batch.numRows()).orElse(null);
        Object dictionary = findEntries(column, arrow, rows, count);
        if (dictionary != null) {
            lows.read(
                    dictionary,
                    into.dictionary,
                    entries,
                    count,
                    into.codes,
                    index -> one.apply(index).longValue());
            highs.read(
                    dictionary,
                    into.dictionary,
                    entries,
                    count,
                    into.highs,
                    index -> one.apply(index).shiftRight(Long.SIZE).longValue());
            return;
        }
        byte[] bytes = findBytes(column, arrow, rows, count, into.codes);
        if (bytes != null) {
            wide.read(bytes, count, into);
            return;
        }
        for (int index = 0; index < count; index++) {
            into.setWide(index, one.apply(index));
        }
    }

    /** Fills {@link #entries} and returns what stands for the dictionary, if the vector is encoded with one. */
    private @Nullable Object findEntries(ColumnVector column, @Nullable IcebergVector arrow, int[] rows, int count) {
        entries = entries.length < count ? new int[count] : entries;
        if (column instanceof WritableColumnVector encoded && encoded.hasDictionary()) {
            WritableColumnVector numbers = encoded.getDictionaryIds();
            for (int index = 0; index < count; index++) {
                entries[index] = numbers.getDictId(rows[index]);
            }
            return EntryCodes.identity(encoded);
        }
        if (arrow != null && arrow.layout() == IcebergVector.Layout.ENTRIES) {
            arrow.readEntries(rows, count, entries);
            return arrow.dictionary();
        }
        return null;
    }

    /** Gives the spans of the bytes of texts or wide decimals and returns their array, if the vector shows them. */
    private byte @Nullable [] findBytes(
            ColumnVector column, @Nullable IcebergVector arrow, int[] rows, int count, long[] spans) {
        if (column instanceof OnHeapColumnVector heap && codec.usesDictionary()) {
            for (int index = 0; index < count; index++) {
                spans[index] = WideDecimals.span(heap.getArrayOffset(rows[index]), heap.getArrayLength(rows[index]));
            }
            return heap.arrayData().getByteBuffer(0, 0).array();
        }
        if (arrow != null && arrow.layout() == IcebergVector.Layout.BIG_ENDIAN) {
            copied = arrow.readBytes(rows, count, copied, spans);
            return copied;
        }
        return null;
    }

    /** Returns false where the values can only be had as objects. */
    private boolean readPlain(ColumnVector column, @Nullable IcebergVector arrow, int[] rows, int count, Vector into) {
        switch (codec.form()) {
            case BOOLEAN -> readBooleans(column, rows, count, into.codes);
            case BYTE -> readBytes(column, rows, count, into.codes);
            case SHORT -> readShorts(column, rows, count, into.codes);
            case INT, DATE -> readInts(column, rows, count, into.codes);
            case LONG, TIMESTAMP, LOCAL_TIMESTAMP -> readLongs(column, rows, count, into);
            case FLOAT -> readFloats(column, rows, count, into.codes);
            case DOUBLE -> readDoubles(column, rows, count, into.codes);
            case TEXT -> {
                byte[] bytes = findBytes(column, null, rows, count, into.codes);
                if (bytes == null) {
                    readTexts(column, rows, count, into);
                } else {
                    into.dictionary.code(bytes, into.codes, count);
                }
            }
            case DECIMAL -> readDecimals(column, arrow, rows, count, into);
            case WIDE_DECIMAL -> {
                byte[] bytes = findBytes(column, arrow, rows, count, into.codes);
                if (bytes == null) {
                    return false;
                }
                WideDecimals.code(bytes, count, into);
            }
        }
        return true;
    }

    private static void readBooleans(ColumnVector column, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = column.getBoolean(rows[index]) ? 1 : 0;
        }
    }

    private static void readBytes(ColumnVector column, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = column.getByte(rows[index]);
        }
    }

    private static void readShorts(ColumnVector column, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = column.getShort(rows[index]);
        }
    }

    private static void readInts(ColumnVector column, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = column.getInt(rows[index]);
        }
    }

    private static void readLongs(ColumnVector column, int[] rows, int count, Vector into) {
        long[] longs = into.codes;
        for (int index = 0; index < count; index++) {
            longs[index] = column.getLong(rows[index]);
        }
        into.checkLongs(count);
    }

    private static void readFloats(ColumnVector column, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = LongCodec.bits(column.getFloat(rows[index]));
        }
    }

    private static void readDoubles(ColumnVector column, int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = LongCodec.bits(column.getDouble(rows[index]));
        }
    }

    /** Gathers the texts in one array, so that the dictionary can look for many at once. */
    private void readTexts(ColumnVector column, int[] rows, int count, Vector into) {
        int end = 0;
        for (int index = 0; index < count; index++) {
            UTF8String text = column.getUTF8String(rows[index]);
            int length = text.numBytes();
            if (length > copied.length - end) {
                copied = Arrays.copyOf(copied, Math.max(Math.addExact(end, length), copied.length * 2));
            }
            text.writeToMemory(copied, (long) Platform.BYTE_ARRAY_OFFSET + end);
            into.codes[index] = WideDecimals.span(end, length);
            end += length;
        }
        into.dictionary.code(copied, into.codes, count);
    }

    private void readDecimals(ColumnVector column, @Nullable IcebergVector arrow, int[] rows, int count, Vector into) {
        if (column instanceof WritableColumnVector && codec.precision() <= INT_DIGITS) {
            readInts(column, rows, count, into.codes);
        } else if (column instanceof WritableColumnVector) {
            readLongs(column, rows, count, into);
        } else if (arrow != null && arrow.layout() == IcebergVector.Layout.UNSCALED) {
            arrow.readUnscaled(rows, count, into.codes);
            into.checkLongs(count);
        } else {
            for (int index = 0; index < count; index++) {
                into.codes[index] = column.getDecimal(rows[index], codec.precision(), codec.scale())
                        .toUnscaledLong();
            }
        }
    }
}
