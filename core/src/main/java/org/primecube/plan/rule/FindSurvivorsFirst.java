package org.primecube.plan.rule;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.type.Type;
import org.primecube.model.Level;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Statistics;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;

/**
 * Makes two scans in place of one huge table. For the brands of the best customers, a table by customer and brand is nearly as large as the
 * facts. It is quicker to find the customers first, and then to scan for their facts alone:
 *
 * <pre>
 * table(dice(cells, condition), g)  =  table(cells whose member is in filter(table(cells, level), condition), g)
 * </pre>
 *
 * <p>The condition must read a total and lie at one level, whose members can be broadcast. The rule does not fire where the one table would
 * be small, or not much larger than the two.
 */
record FindSurvivorsFirst(Terms terms, Statistics statistics) {
    private static final int GROUPS_WORTH_A_SCAN = 4;

    Optional<PlanNode> apply(Request request, Term condition, TablePlanner planner) {
        if (!isCheaperAsTwoScans(request.cells(), request.grain(), condition)) {
            return Optional.empty();
        }
        PlanNode groups = planner.table(new Request(
                request.cells(),
                condition.grain(),
                condition.stored(),
                TermSets.only(request.tests(), test -> condition.grain().determines(test.grain()))));
        PlanNode survivors = groups.then(new PlanOperator.Filter(groups, condition));
        Term survives = terms.make(
                new Node.Lookup(survivors, survivors.grain(), terms.always()),
                Type.exact(1, 0),
                survivors.grain(),
                "the rows that are left");
        return Optional.of(
                planner.table(request.withTests(TermSets.with(request.tests(), Set.of(terms.isPresent(survives))))));
    }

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
}
