package org.primecube.io.infer;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/** What a column's values would be as numbers with one decimal mark. */
public final class NumberProfile implements Serializable {
    private static final long serialVersionUID = 1;

    /** A double holds any 15 digits, and 17 tell it from every other double. */
    private static final int SAFE_DIGITS = 15;

    private static final int DOUBLE_DIGITS = 17;

    /** Money has no more places than this, however large the amount. */
    private static final int MONEY_PLACES = 4;

    private @Nullable Example misfit;
    private long fitting;
    private int wholeDigits;
    private int scale;
    private int bits;
    private boolean fractions;
    private boolean noise;
    private boolean beyondDouble;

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
        if (!beyondDouble && Math.max(number.precision(), Math.max(digits, number.scale())) >= SAFE_DIGITS) {
            addLong(number);
        }
    }

    private void addLong(BigDecimal number) {
        BigDecimal bare = number.stripTrailingZeros();
        noise |= number.scale() < 0
                || bare.scale() >= SAFE_DIGITS
                || (bare.scale() > MONEY_PLACES && bare.precision() >= SAFE_DIGITS);
        // A long whole number that is written out may be an id, whose every digit counts.
        boolean id = number.scale() >= 0 && bare.scale() <= 0 && bare.precision() > SAFE_DIGITS;
        boolean ordinary = bare.precision() <= DOUBLE_DIGITS && Math.abs(bare.scale()) < 290;
        beyondDouble = id || !(ordinary || isDouble(bare));
    }

    /** Whether some double gives these digits, as {@code %.18e} makes 3.000000000000000444e-01 of one. */
    private static boolean isDouble(BigDecimal number) {
        double nearest = number.doubleValue();
        return Double.isFinite(nearest)
                && nearest != 0
                && (number.precision() <= DOUBLE_DIGITS
                        || new BigDecimal(nearest)
                                        .round(new MathContext(number.precision(), RoundingMode.HALF_EVEN))
                                        .compareTo(number)
                                == 0);
    }

    void add(NumberProfile later, long lines) {
        misfit = Example.earlier(misfit, later.misfit, lines);
        fitting += later.fitting;
        wholeDigits = Math.max(wholeDigits, later.wholeDigits);
        scale = Math.max(scale, later.scale);
        bits = Math.max(bits, later.bits);
        fractions |= later.fractions;
        noise |= later.noise;
        beyondDouble |= later.beyondDouble;
    }

    /** The first value that is no number. */
    public @Nullable Example misfit() {
        return misfit;
    }

    /** How many of the values that were tried are numbers. */
    public long fitting() {
        return fitting;
    }

    public boolean holds() {
        return misfit == null && fitting > 0;
    }

    Digits digits() {
        return new Digits(wholeDigits, scale);
    }

    /** Whether doubles lose nothing of the values, and some value looks like one: 0.30000000000000004, 1e-17, 1e+300. */
    public boolean arePrintedDoubles() {
        return holds() && noise && !beyondDouble;
    }

    /** The tightest exact type; none where that would need too many digits. */
    public Optional<DataType> type() {
        if (!fractions && bits < Long.SIZE) {
            return Optional.of(bits < Integer.SIZE ? DataTypes.IntegerType : DataTypes.LongType);
        }
        return !digits().fitDecimal()
                ? Optional.empty()
                : Optional.of(DataTypes.createDecimalType(Math.max(1, wholeDigits + scale), scale));
    }

    /** Whether every value is sure to fit the type. */
    public boolean fits(DataType type) {
        if (type instanceof DecimalType decimal) {
            return holds() && scale <= decimal.scale() && wholeDigits <= decimal.precision() - decimal.scale();
        }
        if (type.equals(DataTypes.DoubleType) && arePrintedDoubles()) {
            return true;
        }
        return holds()
                && type().isPresent()
                && (type.equals(type().get())
                        || type.equals(DataTypes.DoubleType)
                        || (type.equals(DataTypes.LongType) && type().get().equals(DataTypes.IntegerType)));
    }
}
