package org.primecube.plan.rule;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.primecube.model.CubeSchema;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.PlanOperator.AggregateCall;
import org.primecube.plan.ir.Term;

/** Groups the facts that pass the tests, in one scan. It comes last, since any other rule that applies has a cheaper plan. */
record ScanFacts() implements Rule {
    @Override
    public Optional<PlanNode> apply(Request request, TablePlanner planner) {
        return request.scannedCube().map(cube -> scan(cube, request.grain(), request.wanted(), request.tests()));
    }

    static PlanNode scan(CubeSchema cube, Grain grain, Set<Term> wanted, Set<Term> tests) {
        List<AggregateCall> calls = wanted.stream()
                .map(term -> MergeStates.aggregation(term)
                        .map(aggregation -> new AggregateCall(term, aggregation, aggregation.argument()))
                        .orElseThrow())
                .toList();
        return new PlanNode(grain, new PlanOperator.Scan(cube, List.copyOf(tests), List.of(), calls));
    }
}
