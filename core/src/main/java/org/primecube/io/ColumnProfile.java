package org.primecube.io;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.EnumSet;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * What the texts of a column have in common, and so the tightest type that loses nothing of any of them. Text is the
 * type of last resort: it loses nothing, and arithmetic on it is refused.
 */
final class ColumnProfile implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_DIGITS = 38;

    private enum Kind {
        INTEGER,
        LONG,
        DECIMAL,
        DATE,
        LOCAL_TIMESTAMP,
        INSTANT,
        TEXT
    }

    private final EnumSet<Kind> kinds = EnumSet.noneOf(Kind.class);
    private int wholeDigits;
    private int scale;

    void add(String text) {
        if (!kinds.contains(Kind.TEXT)) {
            kinds.add(classify(text.strip()));
        }
    }

    void add(ColumnProfile other) {
        kinds.addAll(other.kinds);
        wholeDigits = Math.max(wholeDigits, other.wholeDigits);
        scale = Math.max(scale, other.scale);
    }

    DataType type() {
        if (kinds.isEmpty()) {
            return DataTypes.StringType;
        }
        if (only(Kind.INTEGER, Kind.LONG)) {
            return kinds.contains(Kind.LONG) ? DataTypes.LongType : DataTypes.IntegerType;
        }
        if (only(Kind.INTEGER, Kind.LONG, Kind.DECIMAL) && wholeDigits + scale <= MOST_DIGITS) {
            return DataTypes.createDecimalType(Math.max(1, wholeDigits + scale), scale);
        }
        if (only(Kind.DATE, Kind.LOCAL_TIMESTAMP)) {
            return kinds.contains(Kind.LOCAL_TIMESTAMP) ? DataTypes.TimestampNTZType : DataTypes.DateType;
        }
        return only(Kind.INSTANT) ? DataTypes.TimestampType : DataTypes.StringType;
    }

    boolean hasZones() {
        return kinds.contains(Kind.INSTANT);
    }

    private boolean only(Kind first, Kind... others) {
        return EnumSet.of(first, others).containsAll(kinds);
    }

    private Kind classify(String text) {
        Temporal time = TextValues.time(text);
        if (time instanceof LocalDate) {
            return Kind.DATE;
        }
        if (time != null) {
            // Spark holds microseconds, so finer times could fall together.
            if (time.get(ChronoField.NANO_OF_SECOND) % 1_000 != 0) {
                kinds.add(Kind.TEXT);
            }
            return time instanceof Instant ? Kind.INSTANT : Kind.LOCAL_TIMESTAMP;
        }
        BigDecimal number = TextValues.number(text);
        if (number == null || isCode(text)) {
            return Kind.TEXT;
        }
        int digits = number.signum() == 0 ? 0 : number.precision() - number.scale();
        wholeDigits = Math.max(wholeDigits, digits);
        scale = Math.max(scale, number.scale());
        if (number.scale() != 0) {
            return Kind.DECIMAL;
        }
        int bits = digits < 10 ? 0 : number.toBigInteger().bitLength();
        return bits < Integer.SIZE ? Kind.INTEGER : bits < Long.SIZE ? Kind.LONG : Kind.DECIMAL;
    }

    /** Whether Java would read it as a number where a person would not: 007, +31201234567, 12E3 (but not 1e-05). */
    private static boolean isCode(String number) {
        int start = number.charAt(0) == '-' ? 1 : 0;
        if (number.charAt(0) == '+'
                || (number.charAt(start) == '0'
                        && start + 1 < number.length()
                        && Character.isDigit(number.charAt(start + 1)))) {
            return true;
        }
        int exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
        return exponent >= 0 && number.indexOf('.') < 0 && Character.isDigit(number.charAt(exponent + 1));
    }
}
