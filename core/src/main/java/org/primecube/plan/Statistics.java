package org.primecube.plan;

import java.util.Collection;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;

/** What the planner may know about the data and the engine. It changes the plan, never the answer. */
public interface Statistics {
    /** Whether members of this level are found by joining a table that is too large to broadcast. */
    boolean isJoined(Level level);

    /** About how many groups a grain has at most; infinity where that is not known. */
    double groups(Grain grain);

    /** About how many facts a cube has; infinity where that is not known. */
    double facts(CubeSchema cube);

    /** Whether a table of so many groups costs next to nothing beside a scan. */
    boolean isSmall(double groups);

    /** Whether a set of this level's members can be broadcast to a scan. */
    boolean canBroadcast(Level level);

    /** Whether a scan with these aggregations can be made in one pass with others. */
    boolean sharesPass(Collection<Aggregation> aggregations);
}
