package org.primecube.plan.ir;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A step of a plan. Its columns are terms. Identity is equality: a step that two others read is run once.
 *
 * <p>The keys of a table are those of its grain's levels; the keys of the levels above follow from them.
 */
public final class PlanNode {
    private final Grain grain;
    private final PlanOperator operator;

    public PlanNode(Grain grain, PlanOperator operator) {
        this.grain = grain;
        this.operator = operator;
    }

    public Grain grain() {
        return grain;
    }

    public PlanOperator operator() {
        return operator;
    }

    /** This table and all that it reads, each after its inputs. */
    public List<PlanNode> steps() {
        Set<PlanNode> steps = new LinkedHashSet<>();
        visit(steps);
        return List.copyOf(steps);
    }

    private void visit(Set<PlanNode> steps) {
        if (!steps.contains(this)) {
            operator.inputs().forEach(input -> input.visit(steps));
            steps.add(this);
        }
    }

    public PlanNode then(PlanOperator next) {
        return new PlanNode(grain, next);
    }

    /** These rows with columns of a table that is no finer, which are null where that has no row. {@code taken} is as in a join. */
    public PlanNode withColumnsOf(PlanNode other, Map<Term, Term> taken) {
        return then(new PlanOperator.Join(this, other, Map.of(), taken, PlanOperator.Join.Unmatched.KEPT));
    }
}
