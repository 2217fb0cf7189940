package org.primecube.io.writer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.SmallIntVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.VarBinaryVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructType;
import org.primecube.io.ValueText;

/** Fills one Arrow record batch with rows. Spark's own converter is internal, and differs from version to version. */
final class ArrowBatch {
    /** A batch holds about so many values, however wide its rows are. */
    private static final int VALUES = 1 << 18;

    private final VectorSchemaRoot root;
    private final List<FieldVector> vectors;
    private int rows;

    /** Empties the root. */
    ArrowBatch(VectorSchemaRoot root) {
        this.root = root;
        this.vectors = root.getFieldVectors();
        vectors.forEach(FieldVector::reset);
    }

    static Schema schema(StructType columns) {
        return new Schema(Arrays.stream(columns.fields())
                .map(column -> Field.nullable(column.name(), type(column.dataType())))
                .toList());
    }

    void add(Row row) {
        for (int column = 0; column < vectors.size(); column++) {
            if (!row.isNullAt(column)) {
                set(vectors.get(column), row.get(column));
            }
        }
        rows++;
    }

    boolean isEmpty() {
        return rows == 0;
    }

    boolean isFull() {
        return rows * Math.max(1, vectors.size()) >= VALUES;
    }

    void finish() {
        root.setRowCount(rows);
    }

    private static ArrowType type(DataType type) {
        if (type instanceof DecimalType decimal) {
            return new ArrowType.Decimal(decimal.precision(), decimal.scale(), 128);
        }
        return switch (type.typeName()) {
            case "boolean" -> ArrowType.Bool.INSTANCE;
            case "byte", "short", "integer", "long" -> new ArrowType.Int(Byte.SIZE * type.defaultSize(), true);
            case "float" -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
            case "double" -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
            case "date" -> new ArrowType.Date(DateUnit.DAY);
            case "timestamp" -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
            case "timestamp_ntz" -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
            case "binary" -> ArrowType.Binary.INSTANCE;
            default -> ArrowType.Utf8.INSTANCE;
        };
    }

    private void set(FieldVector vector, Object value) {
        if (vector instanceof VarCharVector texts) {
            texts.setSafe(rows, ValueText.of(value).getBytes(UTF_8));
        } else if (vector instanceof DecimalVector decimals) {
            decimals.setSafe(rows, ((BigDecimal) value).setScale(decimals.getScale()));
        } else if (vector instanceof BigIntVector longs) {
            longs.setSafe(rows, (long) value);
        } else if (vector instanceof Float8Vector doubles) {
            doubles.setSafe(rows, (double) value);
        } else if (vector instanceof IntVector integers) {
            integers.setSafe(rows, (int) value);
        } else if (vector instanceof DateDayVector days) {
            days.setSafe(rows, Math.toIntExact(ValueText.day(value).toEpochDay()));
        } else if (vector instanceof TimeStampVector times) {
            times.setSafe(rows, microseconds(value));
        } else if (vector instanceof BitVector bits) {
            bits.setSafe(rows, (boolean) value ? 1 : 0);
        } else if (vector instanceof Float4Vector floats) {
            floats.setSafe(rows, (float) value);
        } else if (vector instanceof SmallIntVector shorts) {
            shorts.setSafe(rows, (short) value);
        } else if (vector instanceof TinyIntVector bytes) {
            bytes.setSafe(rows, (byte) value);
        } else {
            ((VarBinaryVector) vector).setSafe(rows, (byte[]) value);
        }
    }

    private static long microseconds(Object time) {
        if (time instanceof LocalDateTime local) {
            return DateTimeUtils.localDateTimeToMicros(local);
        }
        return time instanceof Instant instant
                ? DateTimeUtils.instantToMicros(instant)
                : DateTimeUtils.fromJavaTimestamp((java.sql.Timestamp) time);
    }
}
