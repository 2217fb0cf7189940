package org.primecube.algebra.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.apache.commons.math3.fraction.BigFraction;
import org.primecube.algebra.type.Numbers;

/** Writes and reads the single values inside the bytes of an {@link AggregateState}. */
public final class StateFormat {
    private static final int EXACT = 0;
    private static final int QUOTIENT = 1;
    private static final int DOUBLE = 2;
    private static final int TEXT = 3;

    private StateFormat() {}

    public static void write(DataOutput state, Object value) throws IOException {
        if (value instanceof BigFraction fraction) {
            state.writeByte(QUOTIENT);
            writeBytes(state, fraction.getNumerator().toByteArray());
            writeBytes(state, fraction.getDenominator().toByteArray());
        } else if (value instanceof Double number) {
            state.writeByte(DOUBLE);
            state.writeDouble(number);
        } else if (value instanceof String text) {
            state.writeByte(TEXT);
            writeBytes(state, text.getBytes(StandardCharsets.UTF_8));
        } else {
            state.writeByte(EXACT);
            writeBytes(state, Numbers.decimal(value).unscaledValue().toByteArray());
            state.writeInt(Numbers.decimal(value).scale());
        }
    }

    public static Object read(DataInput state) throws IOException {
        int form = state.readByte();
        return switch (form) {
            case QUOTIENT -> new BigFraction(new BigInteger(readBytes(state)), new BigInteger(readBytes(state)));
            case DOUBLE -> state.readDouble();
            case TEXT -> new String(readBytes(state), StandardCharsets.UTF_8);
            case EXACT -> new BigDecimal(new BigInteger(readBytes(state)), state.readInt());
            default -> throw new IOException("a state holds a value of the unknown form " + form);
        };
    }

    /** Seven bits a byte, low bits first, so that a small number is short. */
    static void writeCount(DataOutput state, long count) throws IOException {
        long rest = count;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            state.writeByte((int) rest | 0x80);
        }
        state.writeByte((int) rest);
    }

    static long readCount(DataInput state) throws IOException {
        long count = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = state.readByte();
            count |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return count;
            }
        }
    }

    static void writeBytes(DataOutput state, byte[] bytes) throws IOException {
        state.writeInt(bytes.length);
        state.write(bytes);
    }

    static byte[] readBytes(DataInput state) throws IOException {
        byte[] bytes = new byte[state.readInt()];
        state.readFully(bytes);
        return bytes;
    }
}
