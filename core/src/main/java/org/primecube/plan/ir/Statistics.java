package org.primecube.plan.ir;

import java.util.Collection;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;

/** What the planner may know about the data and the engine. It changes the plan, never the answer. */
public interface Statistics {
    /** Statistics that know nothing, so that no rule refines or splits a scan. */
    Statistics NONE = new Statistics() {};

    /** Whether members of this level are found by joining a table that is too large to broadcast. */
    default boolean isJoined(Level level) {
        return false;
    }

    /** About how many groups a grain has at most; infinity where that is not known. */
    default double groups(Grain grain) {
        return Double.POSITIVE_INFINITY;
    }

    /** About how many facts a cube has; infinity where that is not known. */
    default double facts(CubeSchema cube) {
        return Double.POSITIVE_INFINITY;
    }

    /** Whether a table of so many groups costs next to nothing beside a scan. */
    default boolean isSmall(double groups) {
        return false;
    }

    /** Whether a set of this level's members can be broadcast to a scan. */
    default boolean canBroadcast(Level level) {
        return false;
    }

    /** Whether a scan with these aggregations can be made in one pass with others. */
    default boolean sharesPass(Collection<Aggregation> aggregations) {
        return false;
    }
}
