package org.primecube.plan.ir;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Sets of terms that keep their order, so that a script always gets the same plan. */
public final class TermSets {
    private TermSets() {}

    /** Each term as its own source. */
    public static Map<Term, Term> same(Collection<Term> terms) {
        Map<Term, Term> pairs = new LinkedHashMap<>();
        terms.forEach(term -> pairs.put(term, term));
        return pairs;
    }

    public static Set<Term> with(Collection<Term> some, Collection<Term> more) {
        Set<Term> all = new LinkedHashSet<>(some);
        all.addAll(more);
        return all;
    }

    public static Set<Term> without(Set<Term> all, Set<Term> some) {
        return only(all, term -> !some.contains(term));
    }

    public static Set<Term> only(Collection<Term> all, Predicate<Term> kept) {
        return all.stream().filter(kept).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
