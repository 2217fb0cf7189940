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
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.PlanOperator.AggregateCall;
import org.primecube.plan.ir.Statistics;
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
public final class ScanPlanner {
    private record Request(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {}

    private static final int GROUPS_WORTH_A_SCAN = 4;

    private final Terms terms;
    private final Statistics statistics;
    private final ShareScans shared;
    private final ReadAggregates stored;
    private final Map<List<Object>, PlanNode> sharedScans = new HashMap<>();
    private final MemberTables members;
    private final RemovePrimes primes;
    private final Map<Request, PlanNode> planned = new HashMap<>();

    public ScanPlanner(Terms terms, Statistics statistics, ShareScans shared, Aggregates aggregates) {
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
    public PlanNode table(Cells cells, Grain grain, Set<Term> wanted) {
        return table(cells, grain, wanted, Set.of());
    }

    /** The same, of the cells that pass the tests too. Totals are still taken over those that do not. */
    PlanNode table(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Request request = new Request(Terms.facts(cells), grain, wanted, tests);
        PlanNode table = planned.get(request);
        if (table == null) {
            table = plan(request.cells(), grain, wanted, tests);
            planned.put(request, table);
        }
        return table;
    }

    private PlanNode plan(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
        Set<Term> lookups = only(
                wanted,
                term -> term.node() instanceof Node.Lookup
                        || (term.node() instanceof Node.Global global && !comesFrom(cells, global.cells())));
        if (!lookups.isEmpty()) {
            PlanNode table = table(cells, grain, without(wanted, lookups), tests);
            for (Term term : lookups) {
                Node.Lookup lookup = term.node() instanceof Node.Global global
                        ? new Node.Lookup(table(global.cells(), term.grain(), Set.of(term)), term.grain(), term)
                        : (Node.Lookup) term.node();
                table = table.then(new PlanOperator.Join(
                        table,
                        lookup.table(),
                        Map.of(),
                        Map.of(term, lookup.column()),
                        PlanOperator.Join.Unmatched.KEPT));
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
            Set<Term> levelTests = only(conditions, ScanPlanner::isLevelTest);
            return filtered(destroyed.input(), grain, wanted, without(conditions, levelTests), with(tests, levelTests));
        }
        if (cells instanceof Cells.Across across) {
            Set<Term> states = MergeStates.inputs(terms, wanted);
            List<PlanNode> sides = List.of(
                    side(across.left(), 0, grain, states, tests), side(across.right(), 1, grain, states, tests));
            return MergeStates.group(
                    terms,
                    new PlanNode(grain, new PlanOperator.Union(sides, List.copyOf(states))),
                    grain,
                    wanted,
                    List.of());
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
    private PlanNode side(Cells cells, int side, Grain grain, Set<Term> states, Set<Term> tests) {
        Map<Term, Term> own = new LinkedHashMap<>();
        for (Term state : states) {
            MergeStates.aggregation(state)
                    .filter(aggregation -> aggregation.side().get(0) == side)
                    .ifPresent(aggregation -> own.put(state, terms.state(aggregation.inSide())));
        }
        PlanNode table = table(cells, grain, with(own.values(), Set.of()), tests);
        return table.then(new PlanOperator.Select(table, own));
    }

    private PlanNode filtered(Cells cells, Grain grain, Set<Term> wanted, Set<Term> conditions, Set<Term> tests) {
        if (conditions.isEmpty()) {
            return table(cells, grain, wanted, tests);
        }
        Term condition = terms.and(List.copyOf(conditions));
        Grain finer = grain.and(condition.grain());
        if (isCheaperAsTwoScans(cells, grain, condition)) {
            PlanNode groups = table(
                    cells,
                    condition.grain(),
                    condition.stored(),
                    only(tests, test -> condition.grain().determines(test.grain())));
            PlanNode survivors = groups.then(new PlanOperator.Filter(groups, condition));
            Term survives = terms.make(
                    new Node.Lookup(survivors, survivors.grain(), terms.always()),
                    Type.exact(1, 0),
                    survivors.grain(),
                    "the rows that are left");
            return table(cells, grain, wanted, with(tests, Set.of(terms.isPresent(survives))));
        }
        PlanNode table = table(
                cells,
                finer,
                with(finer.equals(grain) ? wanted : MergeStates.inputs(terms, wanted), condition.stored()),
                tests);
        return MergeStates.to(terms, table.then(new PlanOperator.Filter(table, condition)), grain, wanted, List.of());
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
    private PlanNode scan(CubeSchema cube, Grain grain, Set<Term> wanted, Set<Term> tests) {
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
            PlanNode table = table(new Cells.Loaded(cube), grain, rest, tests);
            for (Term term : split) {
                table = byArgument.join(table, cube, tests, term);
            }
            for (Term term : boundaries) {
                table = byPlace.join(this, table, cube, tests, term);
            }
            return table;
        }
        PlanNode own = plainScan(cube, grain, wanted, tests);
        return shared.source(own)
                .map(source -> {
                    PlanNode states = sharedScans.computeIfAbsent(
                            List.of(cube, source, tests),
                            key -> plainScan(cube, source.grain(), source.states(), tests));
                    return MergeStates.from(terms, states, grain, wanted);
                })
                .orElse(own);
    }

    private static PlanNode plainScan(CubeSchema cube, Grain grain, Set<Term> wanted, Set<Term> tests) {
        List<AggregateCall> calls = wanted.stream()
                .map(term -> MergeStates.aggregation(term)
                        .map(aggregation -> new AggregateCall(term, aggregation, aggregation.argument()))
                        .orElseThrow())
                .toList();
        return new PlanNode(grain, new PlanOperator.Scan(cube, List.copyOf(tests), List.of(), calls));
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
                        && term.node().operands().stream().allMatch(ScanPlanner::isLevelTest));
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
