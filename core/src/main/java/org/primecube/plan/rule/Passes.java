package org.primecube.plan.rule;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.ir.SortKey;
import org.primecube.algebra.ir.Value;
import org.primecube.algebra.type.Type;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;
import org.primecube.plan.ir.Aggregates;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Ordering;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Recipe.Fold;
import org.primecube.plan.ir.Statistics;
import org.primecube.plan.ir.Table;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;

/**
 * Chooses the tables that give the surviving cells' groups at a grain. It walks from the last destructor back to the facts:
 *
 * <ul>
 *   <li>A test on levels moves towards the scan, as far as it destroys only whole groups of every total that it passes.
 *   <li>Any other destructor filters a table at a grain that determines it, whose states are then merged. So a chain of steps is one scan, unless that table would be nearly as large as the facts.
 * </ul>
 */
public final class Passes {
    private record Request(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {}

    private static final int GROUPS_WORTH_A_SCAN = 4;

    private final Terms terms;
    private final Statistics statistics;
    private final ShareScans shared;
    private final ReadAggregates stored;
    private final Map<List<Object>, Table> sharedScans = new HashMap<>();
    private final MemberTables members;
    private final RemovePrimes primes;
    private final Map<Request, Table> planned = new HashMap<>();

    public Passes(Terms terms, Statistics statistics, ShareScans shared, Aggregates aggregates) {
        this.stored = new ReadAggregates(terms, aggregates);
        this.shared = shared;
        this.terms = terms;
        this.statistics = statistics;
        this.members = new MemberTables(terms, this);
        this.primes = new RemovePrimes(terms, this);
    }

    MemberTables members() {
        return members;
    }

    public List<Ordering> order(List<SortKey> keys) {
        return primes.order(keys);
    }

    public Term term(Value value) {
        return primes.term(value);
    }

    /** A row for each group at {@code grain} that has surviving cells, with the wanted columns, which that grain must determine. */
    public Table table(Cells cells, Grain grain, Set<Term> wanted) {
        return table(cells, grain, wanted, Set.of());
    }

    /** The same, of the cells that pass the tests too. Totals are still taken over those that do not. */
    Table table(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Request request = new Request(Terms.facts(cells), grain, wanted, tests);
        Table table = planned.get(request);
        if (table == null) {
            table = plan(request.cells(), grain, wanted, tests);
            planned.put(request, table);
        }
        return table;
    }

    private Table plan(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Set<Term> lookups = only(
                wanted,
                term -> term.node() instanceof Node.Lookup
                        || (term.node() instanceof Node.Global global && !comesFrom(cells, global.cells())));
        if (!lookups.isEmpty()) {
            Table table = table(cells, grain, without(wanted, lookups), tests);
            for (Term term : lookups) {
                Node.Lookup lookup = term.node() instanceof Node.Global global
                        ? new Node.Lookup(table(global.cells(), term.grain(), Set.of(term)), term.grain(), term)
                        : (Node.Lookup) term.node();
                table = table.then(new Recipe.Join(
                        table, lookup.table(), Map.of(), Map.of(term, lookup.column()), Recipe.Join.Unmatched.KEPT));
            }
            return table;
        }
        AttachTotals totals = new AttachTotals(terms, cells, grain, wanted);
        Set<Term> held = only(
                tests,
                test -> !totals.survive(test)
                        || cells instanceof Cells.Padded
                        || (cells instanceof Cells.Loaded && !suitsScan(test)));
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
        if (cells instanceof Cells.Across across) {
            Set<Term> states = MergeStates.inputs(terms, wanted);
            List<Table> sides = List.of(
                    side(across.left(), 0, grain, states, tests), side(across.right(), 1, grain, states, tests));
            return MergeStates.group(
                    terms, new Table(grain, new Recipe.Union(sides, List.copyOf(states))), grain, wanted, List.of());
        }
        if (cells instanceof Cells.Filled filled) {
            return members.fill(filled, grain, wanted);
        }
        if (cells instanceof Cells.Retained retained) {
            return members.retain(retained, grain, wanted);
        }
        CubeSchema cube = ((Cells.Loaded) cells).cube();
        return stored.apply(this, cube, grain, wanted, tests).orElseGet(() -> scan(cube, grain, wanted, tests));
    }

    /** A value that was taken over filled rows is read on cells that do not come from those. */
    private static boolean comesFrom(Cells cells, Cells earlier) {
        return cells.equals(earlier) || (cells instanceof Cells.Derived derived && comesFrom(derived.input(), earlier));
    }

    /** Each side of a drill-across is grouped on its own, and the groups are merged: facts are never joined to facts. */
    private Table side(Cells cells, int side, Grain grain, Set<Term> states, Set<Term> tests) {
        Map<Term, Term> own = new LinkedHashMap<>();
        for (Term state : states) {
            MergeStates.aggregation(state)
                    .filter(aggregation -> aggregation.side().get(0) == side)
                    .ifPresent(aggregation -> own.put(state, terms.state(aggregation.inSide())));
        }
        Table table = table(cells, grain, with(own.values(), Set.of()), tests);
        return table.then(new Recipe.Select(table, own));
    }

    private Table filtered(Cells cells, Grain grain, Set<Term> wanted, Set<Term> conditions, Set<Term> tests) {
        if (conditions.isEmpty()) {
            return table(cells, grain, wanted, tests);
        }
        Term condition = terms.and(List.copyOf(conditions));
        Grain finer = grain.and(condition.grain());
        if (isCheaperAsTwoScans(cells, grain, condition)) {
            Table groups = table(
                    cells,
                    condition.grain(),
                    condition.stored(),
                    only(tests, test -> condition.grain().determines(test.grain())));
            Table survivors = groups.then(new Recipe.Filter(groups, condition));
            Term survives = terms.make(
                    new Node.Lookup(survivors, survivors.grain(), terms.always()),
                    Type.exact(1, 0),
                    survivors.grain(),
                    "the rows that are left");
            return table(cells, grain, wanted, with(tests, Set.of(terms.isPresent(survives))));
        }
        Table table = table(
                cells,
                finer,
                with(finer.equals(grain) ? wanted : MergeStates.inputs(terms, wanted), condition.stored()),
                tests);
        return MergeStates.to(terms, table.then(new Recipe.Filter(table, condition)), grain, wanted, List.of());
    }

    /**
     * After "the best customers", a table by customer and brand is nearly as large as the facts. It is quicker to find the customers first,
     * and then scan for their facts alone.
     */
    private boolean isCheaperAsTwoScans(Cells cells, Grain grain, Term condition) {
        List<Level> levels = condition.grain().levels();
        if (levels.size() != 1
                || grain.determines(condition.grain())
                || condition.stored().stream().noneMatch(term -> term.node() instanceof Node.Global)
                || !statistics.canBroadcast(levels.get(0))) {
            return false;
        }
        double together = Math.min(
                statistics.groups(grain.and(condition.grain())),
                cells.cubes().stream().mapToDouble(statistics::facts).sum());
        return !statistics.isSmall(together)
                && together > GROUPS_WORTH_A_SCAN * (statistics.groups(grain) + statistics.groups(condition.grain()));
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
        GroupByPlace byPlace = new GroupByPlace(terms, statistics);
        Set<Term> boundaries = byPlace.applicable(cube, grain, wanted);
        Set<Term> others = without(wanted, boundaries);
        GroupByArgument byArgument = new GroupByArgument(terms, statistics);
        Set<Term> split = byArgument.applicable(others);
        Set<Term> rest = without(others, split);
        // Splitting is of no use unless all the parts can be made in one pass.
        if (!rest.equals(wanted)
                && statistics.sharesPass(rest.stream()
                        .flatMap(term -> MergeStates.aggregation(term).stream())
                        .toList())) {
            Table table = table(new Cells.Loaded(cube), grain, rest, tests);
            for (Term term : split) {
                table = byArgument.join(table, cube, tests, term);
            }
            for (Term term : boundaries) {
                table = byPlace.join(this, table, cube, tests, term);
            }
            return table;
        }
        Table own = plainScan(cube, grain, wanted, tests);
        return shared.source(own)
                .map(source -> {
                    Table states = sharedScans.computeIfAbsent(
                            List.of(cube, source, tests),
                            key -> plainScan(cube, source.grain(), source.states(), tests));
                    return MergeStates.from(terms, states, grain, wanted);
                })
                .orElse(own);
    }

    private static Table plainScan(CubeSchema cube, Grain grain, Set<Term> wanted, Set<Term> tests) {
        List<Fold> folds = wanted.stream()
                .map(term -> MergeStates.aggregation(term)
                        .map(aggregation -> new Fold(term, aggregation, aggregation.argument()))
                        .orElseThrow())
                .toList();
        return new Table(grain, new Recipe.Scan(cube, List.copyOf(tests), List.of(), folds));
    }

    private boolean suitsScan(Term test) {
        return test.node() instanceof Node.Test leaf
                ? !statistics.isJoined(leaf.test().level())
                : test.node().operands().stream().allMatch(this::suitsScan);
    }

    public static boolean isLevelTest(Term term) {
        int largestTree = 10_000;
        return term.node() instanceof Node.Test
                || term.node() instanceof Node.Constant
                || (term.size() < largestTree
                        && (term.is(Operator.AND) || term.is(Operator.OR) || term.is(Operator.NOT))
                        && term.node().operands().stream().allMatch(Passes::isLevelTest));
    }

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
