package org.primecube.plan.rule;

import java.util.Set;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.ir.Value;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.Term;

/** All that a rule may ask of the planner. A rule makes its own steps, and asks here for their inputs. */
public interface TablePlanner {
    /** The table for a request. Equal requests get the same node, which is then run once. */
    PlanNode table(Request request);

    /** The table for a request, from only those of its cells in which all the conditions hold. */
    PlanNode filtered(Request request, Set<Term> conditions);

    /** A value with its prime labels removed. */
    Term term(Value value);

    default PlanNode table(Cells cells, Grain grain, Set<Term> wanted) {
        return table(new Request(cells, grain, wanted, Set.of()));
    }
}
