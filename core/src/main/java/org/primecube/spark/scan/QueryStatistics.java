package org.primecube.spark.scan;

import java.util.Collection;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Statistics;
import org.primecube.spark.dimension.JoinedMembers;
import org.primecube.spark.frame.Members;
import org.primecube.spark.frame.Star;

/** What the planner asks about a script's data, and about what the kernel can do with it. */
public record QueryStatistics(Star star) implements Statistics {
    @Override
    public boolean isJoined(Level level) {
        return !level.isBottom() && star.members(level.dimension()) instanceof JoinedMembers;
    }

    @Override
    public boolean isSmall(double groups) {
        return star.isSmall(groups);
    }

    @Override
    public boolean canBroadcast(Level level) {
        Members members = star.members(level.dimension());
        return members.isNumbered(level)
                && members.count(level) <= star.settings().heldRows();
    }

    @Override
    public boolean sharesPass(Collection<Aggregation> aggregations) {
        return star.settings().kernel() && aggregations.stream().allMatch(KernelFolds::suits);
    }

    @Override
    public double groups(Grain grain) {
        return star.groups(grain);
    }

    @Override
    public double facts(CubeSchema cube) {
        return star.facts(cube);
    }
}
