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
public final class ShareScans {
    /** Spark merges a group in about the time in which the kernel groups this many facts. */
    private static final int FACTS_A_GROUP = 200;

    /** The finer table, as the planner is to ask for it. */
    record Source(Grain grain, Set<Term> states) {}

    private record Request(CubeSchema cube, Grain grain, Set<Term> tests, Set<Aggregation> aggregations) {}

    private final Map<Request, Source> sources = new HashMap<>();

    /** Shares nothing. */
    public ShareScans() {}

    /** Chooses among the scans of the plans as they are with nothing shared. */
    public ShareScans(Terms terms, Statistics statistics, List<PlanNode> scans) {
        Map<Request, List<Request>> served = new LinkedHashMap<>();
        List<Request> requested = scans.stream()
                .filter(scan -> ((PlanOperator.Scan) scan.operator()).keys().isEmpty())
                .map(ShareScans::request)
                .distinct()
                .toList();
        List<Request> finestFirst = requested.stream()
                .filter(request -> requested.size() > 1)
                .sorted(Comparator.comparingDouble((Request request) -> -statistics.groups(request.grain()))
                        .thenComparingInt(request -> -request.aggregations().size()))
                .toList();
        for (Request request : finestFirst) {
            Request finer = served.keySet().stream()
                    .filter(other -> serves(other, request, statistics))
                    .reduce((larger, smaller) -> smaller)
                    .orElse(request);
            served.computeIfAbsent(finer, key -> new ArrayList<>()).add(request);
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

    private static Request request(PlanNode table) {
        PlanOperator.Scan scan = (PlanOperator.Scan) table.operator();
        return new Request(
                scan.cube(),
                table.grain(),
                Set.copyOf(scan.tests()),
                scan.calls().stream()
                        .map(PlanOperator.AggregateCall::aggregation)
                        .collect(Collectors.toCollection(LinkedHashSet::new)));
    }

    private static boolean serves(Request finer, Request coarser, Statistics statistics) {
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

    Optional<Source> source(PlanNode scan) {
        return Optional.ofNullable(sources.get(request(scan)));
    }
}
