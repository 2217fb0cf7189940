package org.primecube.io.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.ValueText;
import org.primecube.io.infer.TextColumn;

/** Converts a file's values to the type of the source's column, which is wider or declared. A value that does not fit is an error. */
public final class Conversion {
    private static final long LARGEST_WHOLE_DOUBLE = 1L << 53;
    private static final long MICROS_A_DAY = 86_400_000_000L;
    private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}.*");

    private final DataType from;
    private final TextColumn to;
    private final String file;

    /** Made for the first value, since a column of nulls may have a type that has no conversion. */
    private @Nullable Function<Object, @Nullable Object> reader;

    private Conversion(DataType from, StructField to, String file) {
        this.from = from;
        this.to = TextColumn.plain(to.name(), to.dataType());
        this.file = file;
    }

    /** The conversion of values that are not null. The result is null only for NaN, and for a text that stands for no value. */
    public static Function<Object, @Nullable Object> of(DataType from, StructField field, String file) {
        DataType to = field.dataType();
        if (from.equals(to)) {
            return value -> value;
        }
        if (SchemaMerger.isInteger(from) && SchemaMerger.isInteger(to) && from.defaultSize() < to.defaultSize()) {
            LongFunction<Object> wider = InternalValues.integer(to);
            return value -> wider.apply(((Number) value).longValue());
        }
        if (SchemaMerger.isInteger(from) && to.equals(DataTypes.DoubleType)) {
            return value -> whole(((Number) value).longValue(), field, file);
        }
        if (from.equals(DataTypes.FloatType) && to.equals(DataTypes.DoubleType)) {
            return value -> Double.valueOf(value.toString());
        }
        if (from.equals(DataTypes.DateType) && to.equals(DataTypes.TimestampNTZType)) {
            return value -> Math.multiplyExact(MICROS_A_DAY, (int) value);
        }
        return new Conversion(from, field, file)::byText;
    }

    /** Throws at the first text that does not fit the field. */
    public static void check(List<String> texts, StructField field, String origin) {
        texts.forEach(new Conversion(DataTypes.StringType, field, origin)::byText);
    }

    private static double whole(long number, StructField field, String file) {
        if (number > LARGEST_WHOLE_DOUBLE || number < -LARGEST_WHOLE_DOUBLE) {
            throw new DataException("the column '" + field.name() + "' is read as a double, which cannot hold the "
                    + number + " of " + file + ". Give it a decimal type under `types`.");
        }
        return (double) number;
    }

    /** A value fits where its text would in a text file. */
    private @Nullable Object byText(Object value) {
        Object cell = cell(value);
        boolean textual = to.type().equals(DataTypes.StringType);
        if (textual ? from instanceof NumericType && cell.equals("NaN") : to.isNull(cell)) {
            return null;
        }
        reader = reader == null ? to.reader() : reader;
        Object converted = textual || isUnambiguous(cell) ? reader.apply(cell) : null;
        if (converted == null) {
            throw new DataException(file + ": " + to.misfit(cell));
        }
        return converted;
    }

    /** Whether a text has only one reading. In a typed file nothing says how to take 1,234 or 01/02/03. */
    private boolean isUnambiguous(Object cell) {
        return !(cell instanceof String text)
                || to.type().equals(DataTypes.BooleanType)
                || (to.type() instanceof NumericType
                        ? text.indexOf(',') < 0
                        : YEAR_FIRST.matcher(text.strip()).matches());
    }

    private Object cell(Object value) {
        if (value instanceof Decimal decimal) {
            return decimal.toJavaBigDecimal();
        }
        return switch (from.typeName()) {
            case "byte", "short", "integer", "long" -> BigDecimal.valueOf(((Number) value).longValue());
            case "float", "double" ->
                Double.isFinite(((Number) value).doubleValue())
                        ? new BigDecimal(value.toString()).stripTrailingZeros()
                        : value.toString();
            case "boolean" ->
                to.type() instanceof NumericType ? BigDecimal.valueOf((boolean) value ? 1 : 0) : value.toString();
            case "date" -> LocalDate.ofEpochDay((int) value).toString();
            case "timestamp" -> ValueText.of(DateTimeUtils.microsToInstant((long) value));
            case "timestamp_ntz" -> ValueText.of(DateTimeUtils.microsToLocalDateTime((long) value));
            case "binary" -> decoded((byte[]) value);
            default -> value.toString();
        };
    }

    private String decoded(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new DataException(file + ": the column '" + to.name() + "' has bytes that are no text in UTF-8.", e);
        }
    }
}
