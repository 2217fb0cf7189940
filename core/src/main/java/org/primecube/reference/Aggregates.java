package org.primecube.reference;

import org.primecube.algebra.Aggregate;
import org.primecube.algebra.type.Scalars;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** The aggregate functions, each over a list of values. Nulls are skipped. */
final class Aggregates {
    private static final MathContext APPROXIMATE = new MathContext(4, RoundingMode.HALF_UP);

    private Aggregates() {}

    /** {@code fraction} says which percentile. Closing and opening are given their accounts' values. */
    static @Nullable Object of(Aggregate.Function function, BigDecimal fraction, List<@Nullable Object> all) {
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
        return switch (function) {
            case SUM, CLOSING, OPENING ->
                values.stream().reduce(Arithmetic::add).orElseThrow();
            case COUNT -> new BigFraction(values.size());
            case MIN -> Collections.min(values, Scalars::compare);
            case MAX -> Collections.max(values, Scalars::compare);
            case COUNT_DISTINCT, APPROX_COUNT_DISTINCT -> new BigFraction(new HashSet<>(values).size());
            case PERCENTILE -> percentile(values, fraction);
            case APPROX_PERCENTILE ->
                percentile(
                        values.stream()
                                .map(value -> Arithmetic.round(value, APPROXIMATE))
                                .toList(),
                        fraction);
        };
    }

    /** SUM_d of a labelled measure. The cells that share one prime sum add it once, times their number. */
    static @Nullable Object primeSum(List<@Nullable Object> all) {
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

    private static Object percentile(List<Object> values, BigDecimal fraction) {
        List<Object> sorted = values.stream().sorted(Scalars::compare).toList();
        BigDecimal place = fraction.multiply(BigDecimal.valueOf(sorted.size() - 1L));
        int below = place.intValue();
        BigFraction beyond = Scalars.fraction(place).subtract(below);
        Object lower = sorted.get(below);
        if (Arithmetic.isZero(beyond) || lower.equals(sorted.get(below + 1))) {
            return lower;
        }
        return Arithmetic.add(
                Arithmetic.multiply(lower, BigFraction.ONE.subtract(beyond)),
                Arithmetic.multiply(sorted.get(below + 1), beyond));
    }
}
