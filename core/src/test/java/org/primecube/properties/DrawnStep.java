package org.primecube.properties;

import java.util.List;
import java.util.Optional;

/**
 * A step of a chain.
 *
 * @param queries what it does to the surviving facts, as {@link Sql} has them; none where it changes nothing or has no SQL
 */
record DrawnStep(String text, State after, List<String> queries) {
    /** Draws one kind of step, or none where the state allows none. */
    interface Rule {
        Optional<DrawnStep> draw(Draws draws, State state);
    }
}
