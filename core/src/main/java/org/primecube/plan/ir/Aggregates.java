package org.primecube.plan.ir;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;

/** The stored tables of states that a plan may read in place of facts. */
@FunctionalInterface
public interface Aggregates {
    Aggregates NONE = cube -> List.of();

    List<Entry> of(CubeSchema cube);

    /** One aggregate of a model, built or not. */
    interface Entry {
        String name();

        Grain grain();

        /** Why it has no current keys of these of its own levels, or no current states of these aggregations, if that is so. */
        Optional<String> obstacle(List<Level> levels, Collection<Aggregation> aggregations);

        /** How many rows would be read. */
        long rows();

        /** The facts that it does not cover, as a cube of their own. */
        Optional<CubeSchema> rest();
    }
}
