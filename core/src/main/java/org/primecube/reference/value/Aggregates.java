package org.primecube.reference.value;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.AggregateFunction;

/** The aggregate functions, each over a list of values. Nulls are skipped. */
public final class Aggregates {

    private Aggregates() {}

    /** {@code fraction} says which percentile. Closing and opening are given their accounts' values. */
    public static @Nullable Object of(AggregateFunction function, BigDecimal fraction, List<@Nullable Object> all) {
        List<Object> values = new ArrayList<>();
        for (Object value : all) {
            if (value instanceof Fault) {
                return value;
            } else if (value != null) {
                values.add(value instanceof PrimeSum label ? label.label() : value);
            }
        }
        if (values.isEmpty()) {
            return function.counts() ? BigFraction.ZERO : null;
        }
        return function.reference(values, fraction);
    }

    /** SUM_d of a labelled measure. The cells that share one prime sum add it once, times their number. */
    public static @Nullable Object primeSum(List<@Nullable Object> all) {
        Map<PrimeSum, Integer> counts = new LinkedHashMap<>();
        for (Object value : all) {
            if (value instanceof Fault) {
                return value;
            } else if (value != null) {
                counts.merge((PrimeSum) value, 1, Integer::sum);
            }
        }
        return counts.isEmpty()
                ? null
                : PrimeSum.total(counts.entrySet().stream()
                        .map(entry -> entry.getKey().times(PrimeSum.from(new BigFraction(entry.getValue()))))
                        .toList());
    }
}
