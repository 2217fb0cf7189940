package org.primecube.plan.ir;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A step of a plan. Its columns are terms. Identity is equality: a step that two others read is run once.
 *
 * <p>The keys of a table are those of its grain's levels; the keys of the levels above follow from them.
 */
public final class Table {
    private final Grain grain;
    private final Recipe recipe;

    public Table(Grain grain, Recipe recipe) {
        this.grain = grain;
        this.recipe = recipe;
    }

    public Grain grain() {
        return grain;
    }

    public Recipe recipe() {
        return recipe;
    }

    /** This table and all that it reads, each after its inputs. */
    public List<Table> steps() {
        Set<Table> steps = new LinkedHashSet<>();
        visit(steps);
        return List.copyOf(steps);
    }

    private void visit(Set<Table> steps) {
        if (!steps.contains(this)) {
            recipe.inputs().forEach(input -> input.visit(steps));
            steps.add(this);
        }
    }

    public Table then(Recipe next) {
        return new Table(grain, next);
    }
}
