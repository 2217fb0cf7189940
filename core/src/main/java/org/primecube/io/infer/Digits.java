package org.primecube.io.infer;

import java.math.BigDecimal;
import org.apache.spark.sql.types.DecimalType;

/** A bound on the digits of a number, before and after its point. */
record Digits(int whole, int scale) {
    static final Digits NONE = new Digits(0, 0);

    /** The most digits that a bound counts. It is far beyond any decimal, and keeps a chain of squares from overflowing. */
    private static final int ENDLESS = 10_000;

    static Digits of(BigDecimal number) {
        return new Digits(Math.max(0, number.precision() - number.scale()), Math.max(0, number.scale()));
    }

    Digits times(Digits other) {
        return new Digits(Math.min(ENDLESS, whole + other.whole), Math.min(ENDLESS, scale + other.scale));
    }

    Digits or(Digits other) {
        return new Digits(Math.max(whole, other.whole), Math.max(scale, other.scale));
    }

    boolean fitDecimal() {
        return whole + scale <= DecimalType.MAX_PRECISION();
    }
}
