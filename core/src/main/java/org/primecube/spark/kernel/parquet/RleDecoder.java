package org.primecube.spark.kernel.parquet;

import java.util.Arrays;
import org.apache.parquet.io.ParquetDecodingException;

/**
 * Decodes small numbers in Parquet's hybrid of repeated and bit-packed runs. Only the runs' headers are read beforehand, so a number that
 * is not asked for costs nothing. Number n of a run is at bit {@code origin + n * stride}; a repeated run has the stride 0.
 */
final class RleDecoder {
    private byte[] bytes = {};
    private long mask;
    private int count;
    private int[] ends = new int[16];
    private int[] strides = new int[16];
    private long[] origins = new long[16];

    /** @param width in bits */
    void load(PageBytes page, int width, int numbers) {
        if (width < 0 || width > Integer.SIZE) {
            throw new ParquetDecodingException("a page has numbers of " + width + " bits");
        }
        bytes = page.array();
        mask = (1L << width) - 1;
        count = 0;
        long place = page.start();
        for (int first = 0; first < numbers; first = ends[count++]) {
            long header = 0;
            byte part = -1;
            for (int shift = 0; part < 0; shift += 7) {
                if (place >= page.end() || shift > Integer.SIZE) {
                    throw new ParquetDecodingException("a page is cut short");
                }
                part = bytes[(int) place++];
                header |= (part & 0x7FL) << shift;
            }
            boolean packed = (header & 1) == 1;
            int length = (int) Math.min(packed ? (header >>> 1) * Byte.SIZE : header >>> 1, numbers - first);
            add(first + length, packed ? width : 0, place * Byte.SIZE - (packed ? (long) first * width : 0));
            place += ((packed ? (long) length * width : width) + 7) / Byte.SIZE;
        }
        if (place > page.end()) {
            throw new ParquetDecodingException("a page is cut short");
        }
    }

    private void add(int end, int stride, long origin) {
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, count * 2);
            strides = Arrays.copyOf(strides, count * 2);
            origins = Arrays.copyOf(origins, count * 2);
        }
        ends[count] = end;
        strides[count] = stride;
        origins[count] = origin;
    }

    /** Whether all the numbers are this one, of at most 7 bits, as far as the headers tell. */
    boolean isAll(int number) {
        return count == 1 && strides[0] == 0 && bytes[(int) (origins[0] / Byte.SIZE)] == number;
    }

    /** Gives {@code table}'s entries for the numbers at {@code first + rows[i]}. The rows ascend. */
    void read(int first, int[] rows, int wanted, long[] table, long[] into) {
        byte[] source = bytes;
        long low = mask;
        int index = 0;
        int run = wanted == 0 ? 0 : runOf(first + rows[0]);
        for (; index < wanted; run++) {
            int end = ends[run] - first;
            int stride = strides[run];
            long origin = origins[run] + (long) first * stride;
            int stop = (int) Math.min(wanted, (long) index + end - rows[index]);
            if (stop > index && rows[stop - 1] >= end) {
                stop = Arrays.binarySearch(rows, index, stop, end);
                stop = stop < 0 ? -stop - 1 : stop;
            }
            for (; index < stop; index++) {
                long bit = origin + (long) rows[index] * stride;
                into[index] = table[(int) (PageBytes.longAt(source, (int) (bit >>> 3)) >>> (bit & 7) & low)];
            }
        }
    }

    private int runOf(int number) {
        int run = 0;
        for (int step = Integer.highestOneBit(count); step > 0; step >>= 1) {
            run += run + step < count && ends[run + step - 1] <= number ? step : 0;
        }
        return run;
    }
}
