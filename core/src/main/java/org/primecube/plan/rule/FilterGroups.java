package org.primecube.plan.rule;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.primecube.algebra.ir.Cells;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;

/**
 * Applies a dice to groups, and not to facts, so that a chain of steps is one scan. With h the grain that determines both g and the
 * condition:
 *
 * <pre>
 * table(dice(cells, condition), g)  =  merge to g (filter(table(cells, h), condition))
 * </pre>
 *
 * <p>This holds for any condition. {@link PushLevelTests} and {@link FindSurvivorsFirst} are cheaper where they apply.
 */
record FilterGroups() implements Rule {
    @Override
    public Optional<PlanNode> apply(Request request, TablePlanner planner) {
        if (!(request.cells() instanceof Cells.Destroyed destroyed)) {
            return Optional.empty();
        }
        return Optional.of(planner.filtered(
                request.withCells(destroyed.input()),
                new LinkedHashSet<>(planner.term(destroyed.destructor()).conjuncts())));
    }

    static PlanNode filter(Terms terms, Request request, Term condition, TablePlanner planner) {
        Grain finer = request.grain().and(condition.grain());
        Set<Term> columns =
                finer.equals(request.grain()) ? request.wanted() : MergeStates.inputs(terms, request.wanted());
        PlanNode table = planner.table(request.withColumns(finer, TermSets.with(columns, condition.stored())));
        return MergeStates.to(
                terms,
                table.then(new PlanOperator.Filter(table, condition)),
                request.grain(),
                request.wanted(),
                List.of());
    }
}
