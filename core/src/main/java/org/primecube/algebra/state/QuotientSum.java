package org.primecube.algebra.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Numbers;

/**
 * A sum of quotients. It is exact while its denominator is short. Unlike denominators make it ever longer, so from then on the terms are
 * taken to 50 digits and added exactly: a sum that cancels still has the 14 digits that are promised.
 */
public final class QuotientSum implements AggregateState {
    private static final int LONGEST_DENOMINATOR_BITS = 256;
    private static final MathContext DIGITS = new MathContext(50);

    private @Nullable Object sum;

    @Override
    public void add(Object value) {
        if (sum == null) {
            sum = value;
        } else if (sum instanceof BigFraction left && value instanceof BigFraction right) {
            BigFraction exact = left.add(right);
            sum = exact.getDenominator().bitLength() <= LONGEST_DENOMINATOR_BITS
                    ? exact
                    : Numbers.rounded(exact, DIGITS);
        } else {
            sum = decimal(sum).add(decimal(value));
        }
    }

    private static BigDecimal decimal(Object value) {
        return value instanceof BigFraction fraction ? Numbers.rounded(fraction, DIGITS) : Numbers.decimal(value);
    }

    @Override
    public void merge(DataInput state) throws IOException {
        if (state.readBoolean()) {
            add(StateFormat.read(state));
        }
    }

    @Override
    public void write(DataOutput state) throws IOException {
        state.writeBoolean(sum != null);
        if (sum != null) {
            StateFormat.write(state, sum);
        }
    }

    /** Dropping the last digits, which depend on the order of the terms, keeps equal sums equal. */
    @Override
    public @Nullable Object finish() {
        return sum instanceof BigDecimal approximate ? approximate.round(MathContext.DECIMAL128) : sum;
    }
}
