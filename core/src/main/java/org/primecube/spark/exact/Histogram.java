package org.primecube.spark.exact;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** How often each value occurs, for a percentile that interpolates linearly. Rounding the values bounds the state, and the relative error. */
final class Histogram implements Summary {
    private final Map<Object, Long> counts = new HashMap<>();
    private final BigDecimal fraction;
    private final MathContext digits;

    Histogram(BigDecimal fraction, MathContext digits) {
        this.fraction = fraction;
        this.digits = digits;
    }

    @Override
    public void add(Object value) {
        counts.merge(digits.getPrecision() == 0 ? value : rounded(value), 1L, Long::sum);
    }

    private Object rounded(Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number)
                    ? BigDecimal.valueOf(number).round(digits).doubleValue()
                    : number;
        }
        return value instanceof BigFraction quotient
                ? Numbers.rounded(quotient, digits)
                : Numbers.decimal(value).round(digits);
    }

    @Override
    public void merge(DataInput state) throws IOException {
        for (int count = state.readInt(); count > 0; count--) {
            counts.merge(StateFormat.read(state), state.readLong(), Long::sum);
        }
    }

    @Override
    public void write(DataOutput state) throws IOException {
        state.writeInt(counts.size());
        for (Map.Entry<Object, Long> entry : counts.entrySet()) {
            StateFormat.write(state, entry.getKey());
            state.writeLong(entry.getValue());
        }
    }

    @Override
    public @Nullable Object finish() {
        if (counts.isEmpty()) {
            return null;
        }
        List<Map.Entry<Object, Long>> sorted = counts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Numbers::compare))
                .toList();
        BigDecimal place = fraction.multiply(BigDecimal.valueOf(
                counts.values().stream().mapToLong(Long::longValue).sum() - 1));
        BigDecimal beyond = place.remainder(BigDecimal.ONE);
        Object low = at(sorted, place.longValue());
        if (beyond.signum() == 0) {
            return low;
        }
        Object high = at(sorted, place.longValue() + 1);
        if (low instanceof Double start) {
            return low.equals(high) ? low : start + beyond.doubleValue() * ((Double) high - start);
        }
        return Numbers.fraction(high)
                .subtract(Numbers.fraction(low))
                .multiply(Numbers.fraction(beyond))
                .add(Numbers.fraction(low));
    }

    private static Object at(List<Map.Entry<Object, Long>> sorted, long place) {
        int index = 0;
        for (long passed = sorted.get(0).getValue();
                passed <= place;
                passed += sorted.get(index).getValue()) {
            index++;
        }
        return sorted.get(index).getKey();
    }
}
