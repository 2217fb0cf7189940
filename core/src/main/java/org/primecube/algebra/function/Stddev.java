package org.primecube.algebra.function;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.CodedState;
import org.primecube.algebra.state.StateFormat;
import org.primecube.algebra.type.Numbers;
import org.primecube.algebra.type.Scalars;
import org.primecube.algebra.type.Type;

record Stddev() implements AggregateFunction {
    @Override
    public String name() {
        return "stddev";
    }

    @Override
    public String description() {
        return "The standard deviation of a sample, as a double; null for one value";
    }

    @Override
    public Type type(Type argument) {
        return Type.DOUBLE;
    }

    @Override
    public AggregateState newState(Type argument, BigDecimal fraction) {
        return new Moments(argument);
    }

    /** The mean, and then the deviations from it. */
    @Override
    public @Nullable Object reference(List<Object> values, BigDecimal fraction) {
        if (values.size() == 1) {
            return null;
        }
        if (values.stream().anyMatch(value -> value instanceof Double number && !Double.isFinite(number))) {
            return Double.NaN;
        }
        List<BigFraction> exact = values.stream()
                .map(value ->
                        value instanceof Double number ? Scalars.fraction(new BigDecimal(number)) : (BigFraction) value)
                .toList();
        BigFraction mean =
                exact.stream().reduce(BigFraction.ZERO, BigFraction::add).divide(exact.size());
        BigFraction squares =
                exact.stream().map(value -> value.subtract(mean).pow(2)).reduce(BigFraction.ZERO, BigFraction::add);
        return Math.sqrt(Scalars.toDouble(squares.divide(exact.size() - 1)));
    }

    /** n, Σx and Σx². They are exact, so n·Σx² − (Σx)² loses nothing where the mean is large, and the order of merging does not matter. */
    private static final class Moments implements CodedState {
        /** A quotient has no exact decimal. With this many digits, a double's worth of them is left after the subtraction. */
        private static final MathContext QUOTIENT_DIGITS = new MathContext(60);

        private final Type type;
        private long count;
        private BigDecimal sum = BigDecimal.ZERO;
        private BigDecimal squares = BigDecimal.ZERO;
        private boolean finite = true;

        Moments(Type type) {
            this.type = type;
        }

        @Override
        public void add(Object value) {
            count++;
            if (value instanceof Double number && !Double.isFinite(number)) {
                finite = false;
                return;
            }
            BigDecimal x = value instanceof Double number
                    ? new BigDecimal(number)
                    : value instanceof BigFraction quotient
                            ? Numbers.rounded(quotient, QUOTIENT_DIGITS)
                            : Numbers.decimal(value);
            sum = sum.add(x);
            squares = squares.add(x.multiply(x));
        }

        @Override
        public int addNumber(long number) {
            add(
                    type.is(Type.Kind.DOUBLE)
                            ? (Object) Double.longBitsToDouble(number)
                            : BigDecimal.valueOf(number, type.scale()));
            return 0;
        }

        @Override
        public void merge(DataInput state) throws IOException {
            count += state.readLong();
            finite &= state.readBoolean();
            sum = sum.add((BigDecimal) StateFormat.read(state));
            squares = squares.add((BigDecimal) StateFormat.read(state));
        }

        @Override
        public void write(DataOutput state) throws IOException {
            state.writeLong(count);
            state.writeBoolean(finite);
            StateFormat.write(state, sum);
            StateFormat.write(state, squares);
        }

        @Override
        public @Nullable Object finish() {
            if (count < 2) {
                return null;
            }
            BigDecimal n = BigDecimal.valueOf(count);
            BigDecimal variance = n.multiply(squares)
                    .subtract(sum.multiply(sum))
                    .divide(n.multiply(n.subtract(BigDecimal.ONE)), MathContext.DECIMAL128);
            return finite ? variance.sqrt(MathContext.DECIMAL128).doubleValue() : Double.NaN;
        }
    }
}
