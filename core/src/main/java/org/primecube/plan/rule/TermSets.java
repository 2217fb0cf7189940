package org.primecube.plan.rule;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.primecube.plan.ir.Term;

/** Sets of terms that keep their order, so that a script always gets the same plan. */
public final class TermSets {
    private TermSets() {}

    public static Set<Term> with(Collection<Term> some, Collection<Term> more) {
        Set<Term> all = new LinkedHashSet<>(some);
        all.addAll(more);
        return all;
    }

    static Set<Term> without(Set<Term> all, Set<Term> some) {
        return only(all, term -> !some.contains(term));
    }

    static Set<Term> only(Collection<Term> all, Predicate<Term> kept) {
        return all.stream().filter(kept).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
