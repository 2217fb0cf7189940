package org.primecube.plan;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.primecube.algebra.Cells;
import org.primecube.algebra.Operator;
import org.primecube.algebra.Value;
import org.primecube.model.CubeSchema;
import org.primecube.plan.Recipe.Fold;

/**
 * Chooses the tables that give the surviving cells' groups at a grain. It walks from the last destructor back to the facts:
 *
 * <ul>
 *   <li>A test on levels moves towards the scan, as far as it destroys only whole groups of every total that it passes.
 *   <li>Any other destructor filters a table at a grain that determines it, whose states are then merged. So a chain of steps is one scan.
 * </ul>
 */
final class Passes {
    private record Request(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {}

    private final Terms terms;
    private final Statistics statistics;
    private final RemovePrimes primes;
    private final Map<Request, Table> planned = new HashMap<>();

    Passes(Terms terms, Statistics statistics) {
        this.terms = terms;
        this.statistics = statistics;
        this.primes = new RemovePrimes(terms, this);
    }

    Term term(Value value) {
        return primes.term(value);
    }

    /** A row for each group at {@code grain} that has surviving cells, with the wanted columns, which that grain must determine. */
    Table table(Cells cells, Grain grain, Set<Term> wanted) {
        return table(cells, grain, wanted, Set.of());
    }

    /** The same, of the cells that pass the tests too. Totals are still taken over those that do not. */
    private Table table(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Request request = new Request(Terms.facts(cells), grain, wanted, tests);
        Table table = planned.get(request);
        if (table == null) {
            table = plan(request.cells(), grain, wanted, tests);
            planned.put(request, table);
        }
        return table;
    }

    private Table plan(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Set<Term> lookups = only(wanted, term -> term.node() instanceof Node.Lookup);
        if (!lookups.isEmpty()) {
            Table table = table(cells, grain, without(wanted, lookups), tests);
            for (Term term : lookups) {
                Node.Lookup lookup = (Node.Lookup) term.node();
                table = table.then(new Recipe.Join(
                        table, lookup.table(), Map.of(), Map.of(term, lookup.column()), Recipe.Join.Unmatched.KEPT));
            }
            return table;
        }
        AttachTotals totals = new AttachTotals(terms, cells, grain, wanted);
        Set<Term> held =
                only(tests, test -> !totals.survive(test) || (cells instanceof Cells.Loaded && !suitsScan(test)));
        if (!held.isEmpty()) {
            return filtered(cells, grain, wanted, held, without(tests, held));
        }
        if (!totals.isEmpty()) {
            return totals.attach(table(cells, totals.inputGrain(), totals.inputColumns(), tests));
        }
        if (cells instanceof Cells.Destroyed destroyed) {
            Set<Term> conditions =
                    new LinkedHashSet<>(term(destroyed.destructor()).conjuncts());
            Set<Term> levelTests = only(conditions, Passes::isLevelTest);
            return filtered(destroyed.input(), grain, wanted, without(conditions, levelTests), with(tests, levelTests));
        }
        return scan(((Cells.Loaded) cells).cube(), grain, wanted, tests);
    }

    private Table filtered(Cells cells, Grain grain, Set<Term> wanted, Set<Term> conditions, Set<Term> tests) {
        if (conditions.isEmpty()) {
            return table(cells, grain, wanted, tests);
        }
        Term condition = terms.and(List.copyOf(conditions));
        Grain finer = grain.and(condition.grain());
        Table table = table(
                cells,
                finer,
                with(finer.equals(grain) ? wanted : MergeStates.inputs(terms, wanted), condition.stored()),
                tests);
        return MergeStates.to(terms, table.then(new Recipe.Filter(table, condition)), grain, wanted, List.of());
    }

    /** A dimension that is too large to broadcast is joined after the facts have been grouped by its key. */
    private Table scan(CubeSchema cube, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Grain finer = Grain.of(grain.levels().stream()
                .map(level -> statistics.isJoined(level) ? level.dimension().bottom() : level)
                .toList());
        if (!finer.equals(grain)) {
            return MergeStates.to(
                    terms,
                    table(new Cells.Loaded(cube), finer, MergeStates.inputs(terms, wanted), tests),
                    grain,
                    wanted,
                    List.of());
        }
        List<Fold> folds = wanted.stream()
                .map(term -> MergeStates.aggregation(term)
                        .map(aggregation -> new Fold(term, aggregation, aggregation.argument()))
                        .orElseThrow())
                .toList();
        return new Table(grain, new Recipe.Scan(cube, List.copyOf(tests), folds));
    }

    private boolean suitsScan(Term test) {
        return test.node() instanceof Node.Test leaf
                ? !statistics.isJoined(leaf.test().level())
                : test.node().operands().stream().allMatch(this::suitsScan);
    }

    private static boolean isLevelTest(Term term) {
        int largestTree = 10_000;
        return term.node() instanceof Node.Test
                || term.node() instanceof Node.Constant
                || (term.size() < largestTree
                        && (term.is(Operator.AND) || term.is(Operator.OR) || term.is(Operator.NOT))
                        && term.node().operands().stream().allMatch(Passes::isLevelTest));
    }

    static Set<Term> with(Collection<Term> some, Collection<Term> more) {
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
