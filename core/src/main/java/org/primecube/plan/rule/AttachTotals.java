package org.primecube.plan.rule;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Functions;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.type.Type;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.PlanOperator.AggregateCall;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;

/**
 * Computes the totals over one set of cells, on one table that is fine enough for all of them. A total is joined back to that table only
 * where something finer reads it; one that lies at the wanted grain is the grouped table itself.
 */
final class AttachTotals {
    private final Terms terms;
    private final Cells cells;
    private final Grain grain;
    private final Set<Term> wanted;
    /** Each total after those that it reads, with the length of the longest chain of them. */
    private final Map<Term, Integer> depths = new LinkedHashMap<>();

    private final Set<Term> read = new LinkedHashSet<>();
    private final Grain inputGrain;

    /** Where wanted totals read totals of rows, the grain that is enough for them. */
    private final @Nullable Grain laterGrain;

    AttachTotals(Terms terms, Cells cells, Grain grain, Set<Term> wanted) {
        this.terms = terms;
        this.cells = cells;
        this.grain = grain;
        this.wanted = wanted;
        List<Node.Global> later = wanted.stream()
                .filter(this::isOwn)
                .map(AttachTotals::global)
                .filter(global -> operands(global).stream().anyMatch(this::isTotalOfRows))
                .toList();
        this.laterGrain = later.isEmpty()
                ? null
                : later.stream().map(Node.Global::from).filter(Objects::nonNull).reduce(grain, Grain::and);
        wanted.forEach(this::depth);
        this.inputGrain = depths.keySet().stream()
                .map(term -> global(term).from())
                .filter(Objects::nonNull)
                .reduce(grain, Grain::and);
    }

    private int depth(Term term) {
        if (!isOwn(term) || isEarlierStage(term)) {
            return 0;
        }
        Integer depth = depths.get(term);
        if (depth == null) {
            Set<Term> operands = operands(global(term));
            read.addAll(operands);
            depth = 1;
            for (Term operand : operands) {
                depth = Math.max(depth, 1 + depth(operand));
            }
            depths.put(term, depth);
        }
        return depth;
    }

    private boolean isOwn(Term term) {
        return term.node() instanceof Node.Global global && global.cells().equals(cells);
    }

    private boolean isTotalOfRows(Term term) {
        return isOwn(term) && term.node() instanceof Node.Total total && total.from() != null;
    }

    /**
     * In the mean over nations of each one's best month of a supplier, the best months are a table of their own. As columns of the table by
     * supplier and month they would have to be joined back to it.
     */
    private boolean isEarlierStage(Term term) {
        return laterGrain != null
                && isTotalOfRows(term)
                && laterGrain.determines(total(term).scope())
                && !laterGrain.determines(requireNonNull(total(term).from()));
    }

    private static Set<Term> operands(Node.Global global) {
        return global.reads().stream()
                .flatMap(operand -> operand.stored().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Node.Global global(Term term) {
        return (Node.Global) term.node();
    }

    private static Node.Total total(Term term) {
        return (Node.Total) term.node();
    }

    boolean isEmpty() {
        return depths.isEmpty();
    }

    /** Whether the totals of the cells that pass a test are the same with and without the other cells. */
    boolean survive(Term test) {
        return depths.keySet().stream().allMatch(term -> global(term).scope().determines(test.grain()));
    }

    Grain inputGrain() {
        return inputGrain;
    }

    Set<Term> inputColumns() {
        Set<Term> columns = ScanPlanner.without(
                ScanPlanner.with(inputGrain.equals(grain) ? wanted : MergeStates.inputs(terms, wanted), read),
                depths.keySet());
        for (Term term : depths.keySet()) {
            if (term.node() instanceof Node.Total total && total.from() == null) {
                columns.add(
                        isRowsOwn(term)
                                ? terms.finished(total(term).aggregation())
                                : terms.state(total(term).aggregation()));
            }
        }
        return columns;
    }

    private boolean isRowsOwn(Term term) {
        return term.node() instanceof Node.Total total
                && total.from() == null
                && total.scope().equals(inputGrain);
    }

    private boolean isLast(Term term) {
        return term.node() instanceof Node.Total total
                && !inputGrain.equals(grain)
                && total.scope().equals(grain)
                && !read.contains(term);
    }

    PlanNode attach(PlanNode input) {
        Map<Term, Term> own = new LinkedHashMap<>();
        depths.keySet().stream()
                .filter(this::isRowsOwn)
                .forEach(term -> own.put(term, terms.finished(total(term).aggregation())));
        depths.keySet().stream()
                .filter(term -> term.node() instanceof Node.Present)
                .forEach(term -> own.put(term, terms.constant(BigDecimal.ONE, term.type())));
        PlanNode table = own.isEmpty() ? input : input.then(new PlanOperator.Define(input, own));
        Map<Grain, Term> markers = new HashMap<>();
        Map<Integer, Map<Grain, List<AggregateCall>>> layers = new TreeMap<>();
        List<AggregateCall> last = new ArrayList<>();
        for (Term term : ScanPlanner.only(
                depths.keySet(), term -> term.node() instanceof Node.Total && !own.containsKey(term))) {
            Node.Total total = total(term);
            Grain from = total.from();
            Term operand = from == null
                    ? terms.state(total.aggregation())
                    : total.aggregation().argument();
            if (from != null && !from.equals(inputGrain) && total.aggregation().countsRepeats()) {
                Term marker = markers.get(from);
                if (marker == null) {
                    // The table has several rows for each value to be aggregated, so only the first of them counts.
                    Term place = terms.place(inputGrain.levels());
                    Term first = terms.scratch(Type.OTHER, "first row");
                    table = table.then(new PlanOperator.Spread(
                            table,
                            from,
                            List.of(new AggregateCall(first, Aggregation.of(Functions.MIN, place), place))));
                    marker = terms.make(new Node.Same(place, first), Type.CONDITION, inputGrain, "first row");
                    markers.put(from, marker);
                }
                operand = terms.mask(operand, marker);
            }
            (isLast(term)
                            ? last
                            : layers.computeIfAbsent(requireNonNull(depths.get(term)), depth -> new LinkedHashMap<>())
                                    .computeIfAbsent(total.scope(), scope -> new ArrayList<>()))
                    .add(new AggregateCall(term, total.aggregation(), operand));
        }
        for (int depth : new TreeSet<>(depths.values())) {
            for (Map.Entry<Grain, List<AggregateCall>> calls :
                    layers.getOrDefault(depth, Map.of()).entrySet()) {
                table = table.then(new PlanOperator.Spread(table, calls.getKey(), calls.getValue()));
            }
            table = new AttachWindows(terms)
                    .attach(
                            table,
                            ScanPlanner.only(
                                    depths.keySet(),
                                    term -> Objects.equals(depths.get(term), depth)
                                            && (term.node() instanceof Node.Window
                                                    || term.node() instanceof Node.Rank)));
        }
        return MergeStates.to(
                terms,
                table,
                grain,
                ScanPlanner.only(wanted, term -> !depths.containsKey(term) || !isLast(term)),
                last);
    }
}
