package org.primecube.spark.kernel.vector;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Columns of codes as the bytes that are shuffled. A column takes as few bytes a value as its range needs; text travels as text. */
public final class Block {
    private ByteBuffer bytes;

    public Block() {
        this(new byte[256]);
    }

    public Block(byte[] written) {
        this.bytes = ByteBuffer.wrap(written).order(ByteOrder.LITTLE_ENDIAN);
    }

    public byte[] written() {
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    private ByteBuffer room(long count) {
        if (bytes.remaining() < count) {
            bytes = ByteBuffer.allocate(Math.toIntExact(bytes.position() * 2L + count))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(bytes.flip());
        }
        return bytes;
    }

    public void writeInt(int value) {
        room(Integer.BYTES).putInt(value);
    }

    public int readInt() {
        return bytes.getInt();
    }

    public void writeLong(long value) {
        room(Long.BYTES).putLong(value);
    }

    public long readLong() {
        return bytes.getLong();
    }

    public void writeBytes(byte[] value) {
        room(Integer.BYTES + (long) value.length).putInt(value.length).put(value);
    }

    public byte[] readBytes() {
        byte[] value = new byte[bytes.getInt()];
        bytes.get(value);
        return value;
    }

    /** Each code is written as its distance from one below the least, which leaves 0 for null. */
    public void writeCodes(long[] codes, int count) {
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        for (int index = 0; index < count; index++) {
            low = codes[index] == Vector.NULL ? low : Math.min(low, codes[index]);
            high = codes[index] == Vector.NULL ? high : Math.max(high, codes[index]);
        }
        long span = high - low;
        int width = span < 0 || span >= 1L << 55
                ? Long.BYTES
                : (Long.SIZE - Long.numberOfLeadingZeros(span + 1) + 7) / Byte.SIZE;
        ByteBuffer into =
                room((long) count * width + 3 * Long.BYTES).put((byte) width).putLong(low - 1);
        int position = into.position();
        for (int index = 0; index < count; index++, position += width) {
            into.putLong(
                    position,
                    width == Long.BYTES ? codes[index] : codes[index] == Vector.NULL ? 0 : codes[index] - low + 1);
        }
        into.position(position + Long.BYTES);
    }

    public long[] readCodes(int count) {
        Vector codes = new Vector();
        readCodes(codes, count);
        return codes.codes;
    }

    public void readCodes(Vector into, int count) {
        int width = bytes.get();
        long base = bytes.getLong();
        long mask = -1L >>> (Long.SIZE - width * Byte.SIZE);
        long[] codes = into.reserve(count);
        int position = bytes.position();
        boolean hasNull = false;
        for (int index = 0; index < count; index++, position += width) {
            long stored = bytes.getLong(position) & mask;
            codes[index] = width == Long.BYTES ? stored : stored == 0 ? Vector.NULL : base + stored;
            hasNull |= codes[index] == Vector.NULL;
        }
        into.hasNull = hasNull;
        bytes.position(position + Long.BYTES);
    }

    /** Codes of a dictionary are renumbered in place, and written with just the texts that they use. */
    @SuppressWarnings("ByteBufferBackingArray") // The buffer is always one that wraps a whole array.
    public void writeColumn(long[] codes, int count, LongCodec codec, Dictionary dictionary) {
        if (codec.usesDictionary()) {
            int[] used = dictionary.renumber(codes, count);
            long[] lengths = new long[used.length];
            long total = 0;
            for (int place = 0; place < used.length; place++) {
                lengths[place] = dictionary.length(used[place]);
                total += lengths[place];
            }
            writeInt(used.length);
            writeCodes(lengths, used.length);
            ByteBuffer into = room(total + (long) count * Integer.BYTES + 4 * Long.BYTES);
            dictionary.prefetch(used);
            dictionary.copy(used, into.array(), into.position());
            into.position(into.position() + (int) total);
        }
        writeCodes(codes, count);
    }

    public void readColumn(Vector into, int count, LongCodec codec) {
        long[] local = codec.usesDictionary() ? readTexts(into.dictionary) : new long[0];
        readCodes(into, count);
        for (int index = 0; local.length > 0 && index < count; index++) {
            into.codes[index] = into.codes[index] == Vector.NULL ? Vector.NULL : local[(int) into.codes[index]];
        }
    }

    /** The codes that the block's texts have in this dictionary. */
    private long[] readTexts(Dictionary dictionary) {
        int count = readInt();
        long[] texts = readCodes(count);
        long start = bytes.position();
        for (int place = 0; place < count; place++) {
            long length = texts[place];
            texts[place] = start << Integer.SIZE | length;
            start += length;
        }
        bytes.position((int) start);
        dictionary.code(bytes.array(), texts, count);
        return texts;
    }
}
