package org.primecube.io.columnar;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.primecube.io.schema.InternalValues;

/**
 * The values of an Arrow vector as Spark holds them. Spark's own adapter knows no unsigned numbers, and no timestamps
 * but in microseconds.
 *
 * @param value from a row
 */
record ArrowValues(DataType type, IntFunction<@Nullable Object> value) {
    private static final int MOST_DIGITS = 38;
    private static final long MILLIS_A_DAY = 86_400_000;

    /**
     * Empty for a type that can be no key, level or measure, such as a list.
     *
     * @param dictionaries gives the values of a vector of places in a dictionary
     */
    static Optional<ArrowValues> of(FieldVector vector, Function<FieldVector, Optional<ArrowValues>> dictionaries) {
        if (vector.getField().getDictionary() != null) {
            return dictionaries.apply(vector);
        }
        if (vector.getMinorType().name().equals("RUNENDENCODED")) {
            FieldVector ends = vector.getChildrenFromFields().get(0);
            return of(vector.getChildrenFromFields().get(1), dictionaries)
                    .map(runs -> new ArrowValues(runs.type, row -> runs.value.apply(run((BaseIntVector) ends, row))));
        }
        return Optional.ofNullable(adapt(vector, vector.getField().getType()))
                .map(values -> values.within(List.of(vector)));
    }

    /** Null wherever one of these vectors is. */
    ArrowValues within(List<FieldVector> vectors) {
        IntFunction<@Nullable Object> masked = value;
        for (FieldVector vector : vectors) {
            IntFunction<@Nullable Object> inner = masked;
            masked = row -> vector.isNull(row) ? null : inner.apply(row);
        }
        return new ArrowValues(type, masked);
    }

    /** The first run that ends after this row. */
    private static int run(BaseIntVector ends, int row) {
        int low = 0;
        int high = ends.getValueCount() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends.getValueAsLong(middle) > row) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private static @Nullable ArrowValues adapt(FieldVector vector, ArrowType type) {
        if (vector instanceof UInt8Vector unsigned) {
            return new ArrowValues(
                    DataTypes.createDecimalType(20, 0),
                    row -> Decimal.apply(new BigDecimal(unsigned.getObjectNoOverflow(row)), 20, 0));
        }
        if (type instanceof ArrowType.Int whole && vector instanceof BaseIntVector numbers) {
            return whole.getBitWidth() + (whole.getIsSigned() ? 0 : 1) > Integer.SIZE
                    ? new ArrowValues(DataTypes.LongType, numbers::getValueAsLong)
                    : new ArrowValues(DataTypes.IntegerType, row -> (int) numbers.getValueAsLong(row));
        }
        if (type instanceof ArrowType.Decimal decimal) {
            int scale = Math.max(0, decimal.getScale());
            int digits = Math.max(scale, decimal.getPrecision() + scale - decimal.getScale());
            return digits > MOST_DIGITS
                    ? null
                    : new ArrowValues(
                            DataTypes.createDecimalType(digits, scale),
                            row -> Decimal.apply((BigDecimal) vector.getObject(row), digits, scale));
        }
        if (type instanceof ArrowType.Timestamp time && vector instanceof TimeStampVector times) {
            boolean local = time.getTimezone() == null || time.getTimezone().isEmpty();
            return new ArrowValues(
                    local ? DataTypes.TimestampNTZType : DataTypes.TimestampType,
                    row -> microseconds(times.get(row), time));
        }
        if (vector instanceof DateDayVector days) {
            return new ArrowValues(DataTypes.DateType, days::get);
        }
        if (vector instanceof DateMilliVector days) {
            return new ArrowValues(DataTypes.DateType, row -> (int) Math.floorDiv(days.get(row), MILLIS_A_DAY));
        }
        // By name, since the Arrow of Spark 3.5 has no views.
        return switch (vector.getMinorType().name()) {
            case "VARCHAR", "LARGEVARCHAR", "VIEWVARCHAR" ->
                new ArrowValues(
                        DataTypes.StringType,
                        row -> UTF8String.fromString(vector.getObject(row).toString()));
            case "FLOAT2" ->
                new ArrowValues(
                        DataTypes.DoubleType,
                        row -> InternalValues.half(vector.getDataBuffer().getShort((long) row * Short.BYTES)));
            case "FIXEDSIZEBINARY" ->
                "arrow.uuid".equals(vector.getField().getMetadata().get("ARROW:extension:name"))
                        ? new ArrowValues(
                                DataTypes.StringType, row -> InternalValues.uuid((byte[]) vector.getObject(row)))
                        : null;
            case "FLOAT4" -> new ArrowValues(DataTypes.FloatType, vector::getObject);
            case "FLOAT8" -> new ArrowValues(DataTypes.DoubleType, vector::getObject);
            case "BIT" -> new ArrowValues(DataTypes.BooleanType, vector::getObject);
            case "NULL" -> new ArrowValues(DataTypes.NullType, vector::getObject);
            default -> null;
        };
    }

    private static long microseconds(long count, ArrowType.Timestamp type) {
        return switch (type.getUnit()) {
            case SECOND -> Math.multiplyExact(count, 1_000_000);
            case MILLISECOND -> Math.multiplyExact(count, 1_000);
            case MICROSECOND -> count;
            case NANOSECOND -> Math.floorDiv(count, 1_000);
        };
    }
}
