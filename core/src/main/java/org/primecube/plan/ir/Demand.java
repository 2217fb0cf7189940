package org.primecube.plan.ir;

import java.util.List;
import org.primecube.model.CubeSchema;

/** What a table must have to stand in for a scan: these aggregations, at a grain that determines both the scan's and its tests'. */
public record Demand(CubeSchema cube, Grain grain, List<Aggregation> aggregations) {
    public static Demand of(PlanNode table) {
        PlanOperator.Scan scan = (PlanOperator.Scan) table.operator();
        return new Demand(
                scan.cube(),
                scan.tests().stream().map(Term::grain).reduce(table.grain(), Grain::and),
                scan.calls().stream()
                        .map(PlanOperator.AggregateCall::aggregation)
                        .distinct()
                        .toList());
    }
}
