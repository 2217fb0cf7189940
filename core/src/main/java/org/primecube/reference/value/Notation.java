package org.primecube.reference.value;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.math.MathContext;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Literals;
import org.primecube.algebra.type.Scalars;

/** Writes values as the paper does: {@code 124·(√3 + √5 + √14 + √22)}, {@code 17√2 - 3√5}, {@code 1/3}. */
public final class Notation {
    private static final int MOST_TERMS = 8;

    private Notation() {}

    public static String of(@Nullable Object value) {
        if (value instanceof PrimeSum sum) {
            return sum(sum);
        } else if (value instanceof BigFraction number) {
            return number(number);
        }
        return value instanceof Fault fault ? "error (" + fault.message() + ")" : Literals.print(value);
    }

    private static String number(BigFraction number) {
        BigInteger denominator = number.getDenominator();
        boolean ends = BigInteger.TEN
                        .modPow(BigInteger.valueOf(denominator.bitLength()), denominator)
                        .signum()
                == 0;
        return ends
                ? Scalars.decimal(number, MathContext.UNLIMITED).toPlainString()
                : number.getNumerator() + "/" + denominator;
    }

    private static String sum(PrimeSum sum) {
        Set<Object> coefficients = new HashSet<>(sum.terms().values());
        Object common = coefficients.iterator().next();
        if (sum.size() > 1 && coefficients.size() == 1 && !common.equals(BigFraction.ONE)) {
            return of(common) + "·(" + sum(sum.map(coefficient -> BigFraction.ONE)) + ")";
        }
        String terms = sum.terms().entrySet().stream()
                .sorted(Comparator.comparing(term -> term.getKey().radicand()))
                .limit(MOST_TERMS)
                .map(term -> term(term.getValue(), term.getKey()))
                .collect(joining(" + "))
                .replace("+ -", "- ");
        return sum.size() > MOST_TERMS ? terms + " + … (" + sum.size() + " terms)" : terms;
    }

    private static String term(Object coefficient, Root label) {
        String factor = of(coefficient);
        if (label.equals(Root.ONE)) {
            return factor;
        }
        if (factor.equals("1") || factor.equals("-1")) {
            return factor.replace("1", "") + label;
        }
        return factor + (factor.matches("-?[\\d.]+") ? "" : "·") + label;
    }
}
