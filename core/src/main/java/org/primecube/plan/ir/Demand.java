package org.primecube.plan.ir;

import java.util.List;
import org.primecube.model.CubeSchema;

/** What a table must have to stand in for a scan: these aggregations, at a grain that determines both the scan's and its tests'. */
public record Demand(CubeSchema cube, Grain grain, List<Aggregation> aggregations) {
    public static Demand of(Table table) {
        Recipe.Scan scan = (Recipe.Scan) table.recipe();
        return new Demand(
                scan.cube(),
                scan.tests().stream().map(Term::grain).reduce(table.grain(), Grain::and),
                scan.folds().stream().map(Recipe.Fold::aggregation).distinct().toList());
    }
}
