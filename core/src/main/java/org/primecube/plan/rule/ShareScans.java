package org.primecube.plan.rule;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.primecube.model.CubeSchema;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Statistics;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;

/**
 * Takes a coarser table from a finer one of the same facts, where merging its groups is much less work than grouping the facts again.
 *
 * <p>The finer table gains the sums, counts and extremes that the coarser needs. It gains no set of distinct values or other large state,
 * which would be kept for each of its many groups.
 */
public final class ShareScans implements Rule {
    /** Spark merges a group in about the time in which the kernel groups this many facts. */
    private static final int FACTS_A_GROUP = 200;

    /** The finer table, as the planner is to ask for it. */
    private record Source(Grain grain, Set<Term> states) {}

    private record ScanKey(CubeSchema cube, Grain grain, Set<Term> tests, Set<Aggregation> aggregations) {}

    private final Map<ScanKey, Source> sources = new HashMap<>();
    private final Map<List<Object>, PlanNode> sharedScans = new HashMap<>();
    private final Terms terms;

    /** Shares nothing. */
    public ShareScans(Terms terms) {
        this.terms = terms;
    }

    /** Chooses which scans serve which, given those of a first planning in which nothing was shared. */
    public ShareScans(Terms terms, Statistics statistics, List<PlanNode> scans) {
        this(terms);
        Map<ScanKey, List<ScanKey>> served = new LinkedHashMap<>();
        List<ScanKey> requested = scans.stream()
                .filter(scan -> ((PlanOperator.Scan) scan.operator()).keys().isEmpty())
                .map(ShareScans::key)
                .distinct()
                .toList();
        List<ScanKey> finestFirst = requested.stream()
                .filter(request -> requested.size() > 1)
                .sorted(Comparator.comparingDouble((ScanKey request) -> -statistics.groups(request.grain()))
                        .thenComparingInt(request -> -request.aggregations().size()))
                .toList();
        for (ScanKey request : finestFirst) {
            ScanKey finer = served.keySet().stream()
                    .filter(other -> serves(other, request, statistics))
                    .reduce((larger, smaller) -> smaller)
                    .orElse(request);
            served.computeIfAbsent(finer, unused -> new ArrayList<>()).add(request);
        }
        served.forEach((finer, requests) -> {
            Source source = new Source(
                    finer.grain(),
                    requests.stream()
                            .flatMap(request -> request.aggregations().stream())
                            .map(terms::state)
                            .collect(Collectors.toCollection(LinkedHashSet::new)));
            requests.stream().filter(request -> requests.size() > 1).forEach(request -> sources.put(request, source));
        });
    }

    private static ScanKey key(PlanNode table) {
        PlanOperator.Scan scan = (PlanOperator.Scan) table.operator();
        return new ScanKey(
                scan.cube(),
                table.grain(),
                Set.copyOf(scan.tests()),
                scan.calls().stream()
                        .map(PlanOperator.AggregateCall::aggregation)
                        .collect(Collectors.toCollection(LinkedHashSet::new)));
    }

    private static boolean serves(ScanKey finer, ScanKey coarser, Statistics statistics) {
        return finer.cube().equals(coarser.cube())
                && finer.tests().equals(coarser.tests())
                && finer.grain().determines(coarser.grain())
                && coarser.aggregations().stream()
                        .allMatch(aggregation ->
                                finer.aggregations().contains(aggregation) || aggregation.hasSmallState())
                && (finer.grain().equals(coarser.grain())
                        || !statistics.sharesPass(coarser.aggregations())
                        || statistics.groups(finer.grain()) * FACTS_A_GROUP <= statistics.facts(finer.cube()));
    }

    public boolean isEmpty() {
        return sources.isEmpty();
    }

    @Override
    public Optional<PlanNode> apply(Request request, TablePlanner planner) {
        return request.scannedCube().flatMap(cube -> {
            PlanNode own = ScanFacts.scan(cube, request.grain(), request.wanted(), request.tests());
            return Optional.ofNullable(sources.get(key(own))).map(source -> {
                PlanNode states = sharedScans.computeIfAbsent(
                        List.of(cube, source, request.tests()),
                        unused -> ScanFacts.scan(cube, source.grain(), source.states(), request.tests()));
                return MergeStates.from(terms, states, request.grain(), request.wanted());
            });
        });
    }
}
