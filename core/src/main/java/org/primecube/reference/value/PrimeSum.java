package org.primecube.reference.value;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * An exact sum of square roots (Definition 17), which is how every labelled value is held. It has at least one term.
 *
 * <p>A term whose coefficient is 0 stays, since a group that sums to 0 is not a group with nothing to sum. Identity is equality: the cells that
 * have one sum share it, and work on it is done once.
 */
public final class PrimeSum {
    private final Map<Root, Object> terms;

    private PrimeSum(Map<Root, Object> terms) {
        this.terms = terms;
    }

    public static PrimeSum of(Root label) {
        return new PrimeSum(Map.of(label, BigFraction.ONE));
    }

    /** A value as a prime sum. A plain number becomes the coefficient of the label 1. */
    public static PrimeSum from(Object value) {
        return value instanceof PrimeSum sum ? sum : new PrimeSum(Map.of(Root.ONE, value));
    }

    public static PrimeSum total(List<PrimeSum> sums) {
        Map<Root, Object> terms = new LinkedHashMap<>();
        sums.forEach(sum -> sum.terms.forEach((root, coefficient) -> terms.merge(root, coefficient, Arithmetic::add)));
        return new PrimeSum(terms);
    }

    public Map<Root, Object> terms() {
        return Collections.unmodifiableMap(terms);
    }

    public int size() {
        return terms.size();
    }

    /** The label that this is, where it is a product of labels and nothing else. */
    public Root label() {
        return terms.keySet().iterator().next();
    }

    /** The number that this is, where no labeling is left in it. */
    public Object plain() {
        return requireNonNull(terms.get(Root.ONE));
    }

    public PrimeSum times(PrimeSum other) {
        Map<Root, Object> product = new LinkedHashMap<>();
        terms.forEach((root, coefficient) -> other.terms.forEach((otherRoot, otherCoefficient) -> product.merge(
                root.times(otherRoot), Arithmetic.multiply(coefficient, otherCoefficient), Arithmetic::add)));
        return new PrimeSum(product);
    }

    /** The sum with each coefficient changed. It is this very sum where none is. */
    public PrimeSum map(UnaryOperator<Object> change) {
        Map<Root, Object> changed = new LinkedHashMap<>();
        terms.forEach((root, coefficient) -> changed.put(root, change.apply(coefficient)));
        return changed.equals(terms) ? this : new PrimeSum(changed);
    }

    /**
     * The coefficient of each label that is made of these primes (Definition 18). A term with none of them belongs to the label 1.
     *
     * <pre>
     * √3 + √5 + √14 + √22  on 3, 5, 7, 11  is  1·√3 + 1·√5 + √2·√7 + √2·√11
     * 2 + 2√2              on 2            is  2·1 + 2·√2
     * </pre>
     */
    public Map<Root, PrimeSum> components(IntPredicate primes) {
        Map<Root, PrimeSum> components = new HashMap<>();
        terms.forEach((root, coefficient) -> components
                .computeIfAbsent(root.part(primes), label -> new PrimeSum(new LinkedHashMap<>()))
                .terms
                .put(root.part(primes.negate()), coefficient));
        return components;
    }
}
