package org.primecube.io.infer;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.primecube.script.Name;

/**
 * How the cells of one column are read. No setting, zone or locale has a say. A cell is text, or a BigDecimal where its
 * file says that it is a number.
 *
 * @param mark the decimal point or comma
 */
public record TextColumn(String name, DataType type, char mark, DateOrder order) implements Serializable {
    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "nat", "null", "(null)", "<null>", "none", "nil",
            "-", "--", "\u2013", "\u2014", "?", ".");
    private static final int LONGEST_MISSING = "(null)".length();

    /** A column in the one notation that programs write. */
    public static TextColumn plain(String name, DataType type) {
        return new TextColumn(name, type, '.', DateOrder.YMD);
    }

    public TextColumn as(DataType other) {
        return new TextColumn(name, other, mark, order);
    }

    /** Whether the text stands for no value, among numbers or dates. */
    static boolean isMissing(String text) {
        return text.length() <= LONGEST_MISSING
                && (text.isEmpty() || !Character.isDigit(text.charAt(text.length() - 1)))
                && MISSING.contains(Name.fold(text));
    }

    /** What decides the value of a cell such as 1,234 or 03/04/2024. Empty for a point, and for the order that ISO dates are given. */
    public String notation() {
        boolean times = type.equals(DataTypes.DateType) || type.typeName().startsWith("timestamp");
        return mark != '.' ? "comma" : times && order != DateOrder.DMY ? Name.fold(order.name()) : "";
    }

    public static String text(Object cell) {
        return cell instanceof BigDecimal number ? number.toPlainString() : cell.toString();
    }

    public boolean isNull(Object cell) {
        return cell instanceof String text
                && (text.isEmpty() || (!type.equals(DataTypes.StringType) && isMissing(text.strip())));
    }

    /** From a cell to its value as Spark holds it inside a row, or null where it does not fit. A number is never rounded. */
    public Function<Object, @Nullable Object> reader() {
        if (type instanceof DecimalType decimal) {
            return cell -> exactly(cell, number -> decimal(number, decimal));
        }
        return switch (type.typeName()) {
            case "string" -> cell -> UTF8String.fromString(text(cell));
            case "integer" -> cell -> exactly(cell, BigDecimal::intValueExact);
            case "long" -> cell -> exactly(cell, BigDecimal::longValueExact);
            case "double" -> cell -> exactly(cell, TextColumn::floating);
            case "boolean" -> TextColumn::truth;
            case "date" -> this::day;
            case "timestamp" -> cell -> time(cell) instanceof Instant instant ? (Object) microseconds(instant) : null;
            case "timestamp_ntz" -> this::localTimestamp;
            default -> throw new IllegalArgumentException("no text form of " + type);
        };
    }

    /** The values of these cells, as {@link org.primecube.io.schema.ColumnNotes#samples} has them. */
    public List<Object> samples(List<?> cells) {
        return cells.stream()
                .filter(cell -> !isNull(cell))
                .map(reader())
                .filter(Objects::nonNull)
                .<Object>map(value -> value instanceof Number number ? (Object) number.longValue() : value.toString())
                .toList();
    }

    public String misfit(Object cell) {
        return Example.quote(text(cell)) + " in column '" + name + "' does not fit the type " + type.simpleString()
                + ". Mend the value, or give the column another type under `types`.";
    }

    private @Nullable Object exactly(Object cell, Function<BigDecimal, Object> convert) {
        BigDecimal number = cell instanceof BigDecimal given
                ? given
                : TextNumbers.parse(cell.toString().strip(), mark);
        try {
            return number == null ? null : convert.apply(number);
        } catch (ArithmeticException e) {
            return null;
        }
    }

    private static Decimal decimal(BigDecimal number, DecimalType type) {
        BigDecimal scaled = number.setScale(type.scale());
        if (scaled.precision() > type.precision()) {
            throw new ArithmeticException("too many digits");
        }
        return Decimal.apply(scaled, type.precision(), type.scale());
    }

    private static Double floating(BigDecimal number) {
        if (Double.isInfinite(number.doubleValue())) {
            throw new ArithmeticException("beyond a double");
        }
        return number.doubleValue();
    }

    private static @Nullable Boolean truth(Object cell) {
        return switch (Name.fold(text(cell).strip())) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default -> null;
        };
    }

    /** Only a declared type makes a date of 20240131. */
    private @Nullable Temporal time(Object cell) {
        String text = text(cell).strip();
        return TextDates.parse(
                text.length() == 8 ? text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3") : text, order);
    }

    private @Nullable Integer day(Object cell) {
        Temporal time = time(cell);
        if (time instanceof LocalDateTime local && local.toLocalTime().toNanoOfDay() == 0) {
            time = local.toLocalDate();
        }
        return time instanceof LocalDate date ? (Integer) (int) date.toEpochDay() : null;
    }

    private @Nullable Long localTimestamp(Object cell) {
        Temporal time = time(cell);
        if (time instanceof LocalDate date) {
            return microseconds(date.atStartOfDay().toInstant(ZoneOffset.UTC));
        }
        return time instanceof LocalDateTime local ? microseconds(local.toInstant(ZoneOffset.UTC)) : null;
    }

    private static long microseconds(Instant instant) {
        return instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1_000;
    }
}
