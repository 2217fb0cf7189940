package org.primecube.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.primecube.script.Name;
import org.primecube.script.Syntax;

/**
 * The paper's data cube schema (Definition 6), with the fact table that fills it.
 *
 * @param keys for each dimension, the fact columns that point at its {@link Dimension#key}, coarse to fine
 */
public record CubeSchema(
        String name,
        Source source,
        List<Dimension> dimensions,
        Map<Dimension, List<Name>> keys,
        List<Measure> measures) {
    public record Measure(Name name, Syntax expression) {}

    public List<Name> key(Dimension dimension) {
        return requireNonNull(keys.get(dimension));
    }

    /** The fact column of a level whose dimension has no table. */
    public Name column(Level level) {
        int place = level.dimension().key().indexOf(level);
        return place < 0 ? level.column() : key(level.dimension()).get(place);
    }

    @Override
    public String toString() {
        return name;
    }
}
