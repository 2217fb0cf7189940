package org.primecube.reference.value;

import java.math.BigInteger;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * A prime product label (Definition 16): the square root of a product of distinct primes. With no prime it is 1, the paper's first label.
 *
 * @param primes in rising order
 */
public record Root(List<Integer> primes) {
    public static final Root ONE = new Root(List.of());

    /** The product of two labels. The label rules keep two factors from sharing a labeling, so they share no prime. */
    Root times(Root other) {
        return new Root(
                Stream.concat(primes.stream(), other.primes.stream()).sorted().toList());
    }

    /** The factor that is made of these primes. */
    Root part(IntPredicate chosen) {
        return new Root(primes.stream().filter(chosen::test).toList());
    }

    BigInteger radicand() {
        return primes.stream().map(BigInteger::valueOf).reduce(BigInteger.ONE, BigInteger::multiply);
    }

    @Override
    public String toString() {
        return primes.isEmpty() ? "1" : "√" + radicand();
    }
}
