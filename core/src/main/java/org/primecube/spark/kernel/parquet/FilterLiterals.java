package org.primecube.spark.kernel.parquet;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.spark.sql.sources.Filter;
import org.jspecify.annotations.Nullable;
import scala.Product;

/**
 * Spark turns a filter's literals into a column's stored type without asking whether they fit: it cuts off a decimal's upper bits and a
 * time's microseconds. Such a filter would skip rows that pass.
 */
final class FilterLiterals {
    private FilterLiterals() {}

    /** The columns whose stored values this filter may be tested on. */
    static MessageType testable(Filter filter, MessageType schema) {
        List<Object> parts = parts(filter).toList();
        return new MessageType(
                schema.getName(),
                schema.getFields().stream()
                        .filter(field -> field.isPrimitive() && takes(field.asPrimitiveType(), parts))
                        .toList());
    }

    /** A filter's names and literals. */
    private static Stream<Object> parts(@Nullable Object part) {
        if (part instanceof Product filter) {
            return IntStream.range(0, filter.productArity())
                    .mapToObj(filter::productElement)
                    .flatMap(FilterLiterals::parts);
        }
        return part instanceof Object[] list ? Stream.of(list).flatMap(FilterLiterals::parts) : Stream.ofNullable(part);
    }

    private static boolean takes(PrimitiveType column, List<Object> parts) {
        if (column.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation stored) {
            return parts.stream()
                    .noneMatch(part -> part instanceof BigDecimal number && number.precision() > stored.getPrecision());
        }
        TimeUnit unit = ParquetSupport.unit(column);
        // Nanoseconds are rounded down as they are read, so the stored values are not those that the filter is about.
        return unit != TimeUnit.NANOS
                && (unit != TimeUnit.MILLIS || parts.stream().noneMatch(FilterLiterals::hasMicros));
    }

    private static boolean hasMicros(Object part) {
        Object value = part instanceof Timestamp old ? old.toInstant() : part;
        return value instanceof TemporalAccessor time
                && time.isSupported(ChronoField.MICRO_OF_SECOND)
                && time.get(ChronoField.MICRO_OF_SECOND) % 1_000 != 0;
    }
}
