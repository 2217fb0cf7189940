package org.primecube.spark.kernel.vector;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.unsafe.types.UTF8String;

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
    public void writeColumn(long[] codes, int count, LongCodec codec, Dictionary dictionary) {
        if (codec.usesDictionary()) {
            int[] renumbered = new int[dictionary.size()];
            List<UTF8String> used = new ArrayList<>();
            for (int index = 0; index < count; index++) {
                if (codes[index] != Vector.NULL) {
                    int code = (int) codes[index];
                    if (renumbered[code] == 0) {
                        used.add(dictionary.text(code));
                        renumbered[code] = used.size();
                    }
                    codes[index] = renumbered[code] - 1L;
                }
            }
            writeInt(used.size());
            used.forEach(text -> writeBytes(text.getBytes()));
        }
        writeCodes(codes, count);
    }

    public void readColumn(Vector into, int count, LongCodec codec) {
        int[] local = new int[codec.usesDictionary() ? readInt() : 0];
        for (int code = 0; code < local.length; code++) {
            local[code] = into.dictionary.code(UTF8String.fromBytes(readBytes()));
        }
        readCodes(into, count);
        for (int index = 0; local.length > 0 && index < count; index++) {
            into.codes[index] = into.codes[index] == Vector.NULL ? Vector.NULL : local[(int) into.codes[index]];
        }
    }
}
