package org.primecube.spark;

import static org.apache.spark.sql.functions.col;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.primecube.io.SourceTable;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.Aggregation;
import org.primecube.plan.Grain;
import org.primecube.plan.Statistics;
import org.primecube.plan.Term;
import org.primecube.plan.Terms;

/** What the planner asks about a script's data, and about what the kernel can do with it. */
public record QueryStatistics(Star star) implements Statistics {
@Override public boolean isJoined(Level level) { return !level.isBottom() && star.members(level.dimension()) instanceof JoinedMembers; }

@Override public boolean isSmall(double groups) { return star.isSmall(groups); }

@Override public boolean canBroadcast(Level level) { Members members = star.members(level.dimension()); return members.isNumbered(level) && members.count(level) <= star.settings().heldRows(); }

@Override public boolean sharesPass(Collection<Aggregation> aggregations) { return star.settings().kernel() && aggregations.stream().allMatch(KernelFolds::suits); }

@Override public double groups(Grain grain) { return star.groups(grain); }

@Override public double facts(CubeSchema cube) { return star.facts(cube); }
}
