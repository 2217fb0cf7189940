package org.primecube.reference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.apache.commons.math3.primes.Primes;
import org.primecube.algebra.Labeling;
import org.primecube.algebra.Operation;
import org.primecube.algebra.Transformation;
import org.primecube.algebra.Value;
import org.primecube.model.Level;

/** Hands out the prime labels 1, √2, √3, √5, … (Definition 15). Each labeling takes the next ones, for its members in their induced order. */
final class PrimeLabels {
    /** The labels of one labeling, whose primes are those from {@code least} to {@code greatest}. */
    private record Given(Map<Member, PrimeSum> labels, int least, int greatest) {}

    private final Matrix matrix;
    private final Map<Labeling, Given> given = new HashMap<>();
    private int next = 1;

    PrimeLabels(Matrix matrix, List<Operation> log) {
        this.matrix = matrix;
        for (Operation operation : log) {
            for (Value value : operation.transformations()) {
                if (value.transformation() instanceof Transformation.Label label) {
                    given(label.labeling());
                }
            }
        }
    }

    Map<Member, PrimeSum> of(Labeling labeling) {
        return given(labeling).labels();
    }

    /** Whether a prime was handed out by one of these labelings. */
    IntPredicate primes(List<Labeling> labelings) {
        List<Given> ranges = labelings.stream().map(this::given).toList();
        return prime -> ranges.stream().anyMatch(range -> range.least() <= prime && prime <= range.greatest());
    }

    private Given given(Labeling labeling) {
        return given.computeIfAbsent(labeling, fresh -> handOut(fresh.level()));
    }

    private Given handOut(Level level) {
        int least = next;
        Map<Member, PrimeSum> labels = new HashMap<>();
        for (Member member : matrix.members(level.dimension()).inInducedOrder(level)) {
            labels.put(member, PrimeSum.of(next == 1 ? Root.ONE : new Root(List.of(next))));
            next = Primes.nextPrime(next + 1);
        }
        return new Given(labels, least, next - 1);
    }
}
