package org.primecube.io;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.primecube.script.Name;

/** Reads the text of one field. No setting, zone or locale has a say, and null stands for "does not fit". */
final class TextValues {
    private static final Pattern TIME_OF_DAY = Pattern.compile(
            "[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?|[A-Za-z]+/[\\w/+-]+)?");
    private static final int DATE_LENGTH = "2014-01-05".length();
    private static final int LONGEST_NUMBER = 400;

    private TextValues() {}

    /** From text to the value as Spark holds it inside a row. A number is never rounded to fit. */
    static Function<String, @Nullable Object> reader(DataType type) {
        if (type.equals(DataTypes.StringType)) {
            return UTF8String::fromString;
        }
        Function<String, @Nullable Object> reader = strippedReader(type);
        return text -> {
            try {
                return reader.apply(text.strip());
            } catch (ArithmeticException e) {
                return null;
            }
        };
    }

    static @Nullable BigDecimal number(String text) {
        if (text.length() > LONGEST_NUMBER) {
            return null;
        }
        for (int index = 0; index < text.length(); index++) {
            char character = text.charAt(index);
            if ((character < '0' || character > '9') && "+-.eE".indexOf(character) < 0) {
                return null;
            }
        }
        try {
            BigDecimal number = new BigDecimal(text);
            return Math.abs((long) number.scale()) > LONGEST_NUMBER ? null : number;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    /** An ISO 8601 date as a LocalDate, with a time as a LocalDateTime, and with a zone too as an Instant. */
    static @Nullable Temporal time(String text) {
        if (!startsWithDate(text)) {
            return null;
        }
        try {
            LocalDate date = LocalDate.of(
                    Integer.parseInt(text, 0, 4, 10),
                    Integer.parseInt(text, 5, 7, 10),
                    Integer.parseInt(text, 8, 10, 10));
            if (text.length() == DATE_LENGTH) {
                return date;
            }
            Matcher rest = TIME_OF_DAY.matcher(text).region(DATE_LENGTH, text.length());
            if (!rest.matches()) {
                return null;
            }
            LocalDateTime local = date.atTime(LocalTime.parse(rest.group(1)));
            String zone = rest.group(2);
            return zone == null ? local : local.atZone(ZoneId.of(zone)).toInstant();
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static boolean startsWithDate(String text) {
        if (text.length() < DATE_LENGTH) {
            return false;
        }
        for (int index = 0; index < DATE_LENGTH; index++) {
            char character = text.charAt(index);
            if ((index == 4 || index == 7) ? character != '-' : character < '0' || character > '9') {
                return false;
            }
        }
        return true;
    }

    private static Function<String, @Nullable Object> strippedReader(DataType type) {
        if (type instanceof DecimalType decimal) {
            return text -> decimal(text, decimal);
        }
        return switch (type.typeName()) {
            case "integer" -> text -> whole(text, BigDecimal::intValueExact);
            case "long" -> text -> whole(text, BigDecimal::longValueExact);
            case "double" -> TextValues::floating;
            case "boolean" -> TextValues::truth;
            case "date" -> text -> time(text) instanceof LocalDate date ? (Object) (int) date.toEpochDay() : null;
            case "timestamp" -> text -> time(text) instanceof Instant instant ? (Object) microseconds(instant) : null;
            case "timestamp_ntz" -> TextValues::localTimestamp;
            default -> throw new IllegalArgumentException("no text form of " + type);
        };
    }

    private static @Nullable Object whole(String text, Function<BigDecimal, Object> exactly) {
        BigDecimal number = number(text);
        return number == null ? null : exactly.apply(number);
    }

    private static @Nullable Decimal decimal(String text, DecimalType type) {
        BigDecimal number = number(text);
        if (number == null) {
            return null;
        }
        BigDecimal scaled = number.setScale(type.scale());
        return scaled.precision() > type.precision() ? null : Decimal.apply(scaled, type.precision(), type.scale());
    }

    private static @Nullable Double floating(String text) {
        BigDecimal number = number(text);
        return number == null || Double.isInfinite(number.doubleValue()) ? null : number.doubleValue();
    }

    private static @Nullable Boolean truth(String text) {
        return switch (Name.fold(text)) {
            case "true" -> true;
            case "false" -> false;
            default -> null;
        };
    }

    private static @Nullable Long localTimestamp(String text) {
        Temporal time = time(text);
        if (time instanceof LocalDate date) {
            return microseconds(date.atStartOfDay().toInstant(ZoneOffset.UTC));
        }
        return time instanceof LocalDateTime local ? microseconds(local.toInstant(ZoneOffset.UTC)) : null;
    }

    private static long microseconds(Instant instant) {
        return instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1_000;
    }
}
