package org.primecube.io.schema;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Values as Spark holds them inside a row or a column vector. */
public final class InternalValues {
    /** Puts a value that is not null into a vector. */
    public interface Writer {
        void put(WritableColumnVector vector, int row, Object value);
    }

    private InternalValues() {}

    /** False for the types that only some releases of Spark have, such as TIME and VARIANT, and for what holds them. */
    public static boolean isKnown(DataType type) {
        if (type instanceof ArrayType array) {
            return isKnown(array.elementType());
        }
        if (type instanceof MapType map) {
            return isKnown(map.keyType()) && isKnown(map.valueType());
        }
        if (type instanceof StructType struct) {
            return Stream.of(struct.fields()).allMatch(field -> isKnown(field.dataType()));
        }
        return writer(type).isPresent()
                || type.equals(DataTypes.NullType)
                || type.typeName().startsWith("interval");
    }

    /** Empty for a type that is not a plain value. */
    public static Optional<Writer> writer(DataType type) {
        if (type instanceof DecimalType decimal) {
            return Optional.of((vector, row, value) -> vector.putDecimal(row, (Decimal) value, decimal.precision()));
        }
        Writer writer = switch (type.typeName()) {
            case "boolean" -> (vector, row, value) -> vector.putBoolean(row, (boolean) value);
            case "byte" -> (vector, row, value) -> vector.putByte(row, (byte) value);
            case "short" -> (vector, row, value) -> vector.putShort(row, (short) value);
            case "integer", "date" -> (vector, row, value) -> vector.putInt(row, (int) value);
            case "long", "timestamp", "timestamp_ntz" -> (vector, row, value) -> vector.putLong(row, (long) value);
            case "float" -> (vector, row, value) -> vector.putFloat(row, (float) value);
            case "double" -> (vector, row, value) -> vector.putDouble(row, (double) value);
            case "string" -> (vector, row, value) -> vector.putByteArray(row, ((UTF8String) value).getBytes());
            case "binary" -> (vector, row, value) -> vector.putByteArray(row, (byte[]) value);
            default -> null;
        };
        return Optional.ofNullable(writer);
    }

    /** A field that is not null. The rows of Spark 3.5's batches do not give a timestamp with no zone by its type. */
    public static Object get(InternalRow row, int field, DataType type) {
        return type.equals(DataTypes.TimestampNTZType) ? row.getLong(field) : row.get(field, type);
    }

    /** For a type that is held as an integer, from one that fits it. */
    public static LongFunction<Object> integer(DataType type) {
        return switch (type.defaultSize()) {
            case Byte.BYTES -> value -> (byte) value;
            case Short.BYTES -> value -> (short) value;
            case Integer.BYTES -> value -> (int) value;
            default -> value -> value;
        };
    }

    public static UTF8String uuid(byte[] bytes) {
        ByteBuffer halves = ByteBuffer.wrap(bytes);
        return UTF8String.fromString(new UUID(halves.getLong(), halves.getLong()).toString());
    }

    /** The exact value of a 16-bit float: a sign, 5 bits of exponent and 10 of fraction. */
    public static double half(short bits) {
        int exponent = bits >> 10 & 0x1F;
        int fraction = bits & 0x3FF;
        double size = switch (exponent) {
            case 0 -> Math.scalb((double) fraction, -24);
            case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
            default -> Math.scalb(0x400 + (double) fraction, exponent - 25);
        };
        return bits < 0 ? -size : size;
    }
}
