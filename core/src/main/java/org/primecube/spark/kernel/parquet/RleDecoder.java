package org.primecube.spark.kernel.parquet;

import java.util.Arrays;
import org.apache.parquet.io.ParquetDecodingException;

/**
 * Decodes small numbers in Parquet's hybrid of repeated and bit-packed runs. Only the runs' headers are read beforehand, so a number that
 * is not asked for costs nothing. Number n of a run is at bit {@code origin + n * stride}; a repeated run has the stride 0.
 */
final class RleDecoder {
    /** How many bits a load of eight bytes gives, wherever in the first byte they start. */
    private static final int SURE_BITS = 56;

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
        if (width == 0) {
            // Spark does not ask for the runs of numbers that can only be zero.
            add(numbers, 0, place * Byte.SIZE);
            count = 1;
            return;
        }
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

    /** Takes single bits that have no header, as plain Booleans are. */
    void loadBits(PageBytes page, int numbers) {
        bytes = page.take((numbers + 7L) / Byte.SIZE).array();
        mask = 1;
        count = 0;
        add(numbers, 1, (long) page.start() * Byte.SIZE);
        count = 1;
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

    /** Sets the bit of each place that has this number. {@code words} must be clear, and have one to spare. */
    void mark(int number, long[] words) {
        for (int run = 0, place = 0; run < count; place = ends[run++]) {
            int stride = strides[run];
            int step = stride > 1 ? 1 : SURE_BITS;
            for (; place < ends[run]; place += step) {
                long word = bitsAt(bytes, origins[run] + (long) place * stride);
                long marks = stride == 1 && number == 1 ? word : (word & mask) == number ? -1L : 0;
                marks &= ~(-1L << Math.min(step, ends[run] - place));
                words[place >>> 6] |= marks << place;
                words[(place >>> 6) + 1] |= (marks >>> 1) >>> ~place;
            }
        }
    }

    private static long bitsAt(byte[] source, long bit) {
        return PageBytes.longAt(source, (int) (bit >>> 3)) >>> (bit & 7);
    }

    /** Gives {@code table}'s entries for the numbers at {@code first + rows[i]}. The rows ascend. */
    void read(int first, int[] rows, int wanted, long[] table, long[] into) {
        if (Rows.areAdjacent(rows, wanted)) {
            readAdjacent(first + rows[0], wanted, table, into);
            return;
        }
        byte[] source = bytes;
        long low = mask;
        for (int index = 0, run = wanted == 0 ? 0 : runOf(first + rows[0]); index < wanted; run++) {
            int stride = strides[run];
            long origin = origins[run] + (long) first * stride;
            for (int stop = Rows.indexOf(rows, index, wanted, (long) ends[run] - first); index < stop; index++) {
                into[index] = table[(int) (bitsAt(source, origin + (long) rows[index] * stride) & low)];
            }
        }
    }

    /** Gives the numbers themselves. */
    void read(int first, int[] rows, int wanted, int[] into) {
        byte[] source = bytes;
        long low = mask;
        for (int index = 0, run = wanted == 0 ? 0 : runOf(first + rows[0]); index < wanted; run++) {
            int stride = strides[run];
            long origin = origins[run] + (long) first * stride;
            for (int stop = Rows.indexOf(rows, index, wanted, (long) ends[run] - first); index < stop; index++) {
                into[index] = (int) (bitsAt(source, origin + (long) rows[index] * stride) & low);
            }
        }
    }

    private void readAdjacent(int first, int wanted, long[] table, long[] into) {
        for (int index = 0, run = runOf(first); index < wanted; run++) {
            int stop = Math.min(wanted, ends[run] - first);
            long bit = origins[run] + ((long) first + index) * strides[run];
            if (strides[run] == 0) {
                Arrays.fill(into, index, stop, table[(int) (bitsAt(bytes, bit) & mask)]);
            } else {
                unpack(bit, strides[run], table, into, index, stop);
            }
            index = stop;
        }
    }

    /** Takes four numbers or two from each word that it loads, where they fit. */
    private void unpack(long firstBit, int width, long[] table, long[] into, int from, int stop) {
        byte[] source = bytes;
        int low = (int) mask;
        long bit = firstBit;
        int index = from;
        if (width <= SURE_BITS / 4) {
            for (; index < stop - 3; index += 4, bit += 4L * width) {
                long word = bitsAt(source, bit);
                into[index] = table[(int) word & low];
                word >>>= width;
                into[index + 1] = table[(int) word & low];
                word >>>= width;
                into[index + 2] = table[(int) word & low];
                into[index + 3] = table[(int) (word >>> width) & low];
            }
        } else if (width <= SURE_BITS / 2) {
            for (; index < stop - 1; index += 2, bit += 2L * width) {
                long word = bitsAt(source, bit);
                into[index] = table[(int) word & low];
                into[index + 1] = table[(int) (word >>> width) & low];
            }
        }
        for (; index < stop; index++, bit += width) {
            into[index] = table[(int) bitsAt(source, bit) & low];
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
