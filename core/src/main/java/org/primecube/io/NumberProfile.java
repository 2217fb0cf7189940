package org.primecube.io;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/** What a column's values come to as numbers with one decimal mark. */
final class NumberProfile implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_DIGITS = 38;

    private @Nullable Example misfit;
    private long fitting;
    private int wholeDigits;
    private int scale;
    private int bits;
    private boolean fractions;

    /** Notes a value, which is null where the text is no number. */
    void add(@Nullable BigDecimal number, String text, Function<String, Example> here) {
        if (number == null) {
            misfit = misfit == null ? here.apply(text) : misfit;
            return;
        }
        fitting++;
        int digits = number.signum() == 0 ? 0 : number.precision() - number.scale();
        wholeDigits = Math.max(wholeDigits, digits);
        scale = Math.max(scale, number.scale());
        fractions |= number.scale() != 0;
        if (digits >= 10 && !fractions) {
            bits = Math.max(bits, number.toBigInteger().bitLength());
        }
    }

    void add(NumberProfile later, long lines) {
        misfit = Example.earlier(misfit, later.misfit, lines);
        fitting += later.fitting;
        wholeDigits = Math.max(wholeDigits, later.wholeDigits);
        scale = Math.max(scale, later.scale);
        bits = Math.max(bits, later.bits);
        fractions |= later.fractions;
    }

    /** The first value that is no number. */
    @Nullable
    Example misfit() {
        return misfit;
    }

    /** How many of the values that were tried are numbers. */
    long fitting() {
        return fitting;
    }

    boolean holds() {
        return misfit == null && fitting > 0;
    }

    /** The tightest type; none where that would need too many digits. */
    Optional<DataType> type() {
        if (!fractions && bits < Long.SIZE) {
            return Optional.of(bits < Integer.SIZE ? DataTypes.IntegerType : DataTypes.LongType);
        }
        return wholeDigits + scale > MOST_DIGITS
                ? Optional.empty()
                : Optional.of(DataTypes.createDecimalType(Math.max(1, wholeDigits + scale), scale));
    }

    /** Whether every value is sure to fit the type. */
    boolean fits(DataType type) {
        if (type instanceof DecimalType decimal) {
            return holds() && scale <= decimal.scale() && wholeDigits <= decimal.precision() - decimal.scale();
        }
        return holds()
                && type().isPresent()
                && (type.equals(type().get())
                        || type.equals(DataTypes.DoubleType)
                        || (type.equals(DataTypes.LongType) && type().get().equals(DataTypes.IntegerType)));
    }
}
