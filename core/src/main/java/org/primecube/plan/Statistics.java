package org.primecube.plan;

import org.primecube.model.Level;

/** What the planner may know about the data. It changes the plan, never the answer. */
public interface Statistics {
    /** Whether members of this level are found by joining a table that is too large to broadcast. */
    boolean isJoined(Level level);
}
