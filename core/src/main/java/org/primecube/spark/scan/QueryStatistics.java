package org.primecube.spark.scan;

import java.util.Collection;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Statistics;
import org.primecube.spark.dimension.ShuffledDimension;
import org.primecube.spark.frame.Members;
import org.primecube.spark.frame.QueryContext;

/** Answers the planner's questions about a script's data, and about what the kernel can do with it. */
public record QueryStatistics(QueryContext query) implements Statistics {
    @Override
    public boolean isJoined(Level level) {
        return !level.isBottom() && query.members(level.dimension()) instanceof ShuffledDimension;
    }

    @Override
    public boolean isSmall(double groups) {
        return query.isSmall(groups);
    }

    @Override
    public boolean canBroadcast(Level level) {
        Members members = query.members(level.dimension());
        return members.isNumbered(level)
                && members.count(level) <= query.settings().heldRows();
    }

    @Override
    public boolean sharesPass(Collection<Aggregation> aggregations) {
        return query.settings().kernel() && aggregations.stream().allMatch(KernelAggregates::suits);
    }

    @Override
    public double groups(Grain grain) {
        return query.groups(grain);
    }

    @Override
    public double facts(CubeSchema cube) {
        return query.facts(cube);
    }
}
