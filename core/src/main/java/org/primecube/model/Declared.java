package org.primecube.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.script.Name;

/**
 * A model as a file or a Java program declares it: names are not yet resolved, and the paths of its sources are as
 * written. {@link ModelLinker} checks it and makes the {@link Model}.
 */
public record Declared(List<Dimension> dimensions, List<Cube> cubes) {
    /**
     * A dimension. A calendar has no levels of its own.
     *
     * @param hierarchies null for one chain in the order of {@code levels}
     */
    public record Dimension(
            Name name,
            Origin origin,
            @Nullable Name order,
            List<Level> levels,
            @Nullable List<List<Name>> hierarchies) {
        public static Dimension calendar(Name name, Origin.Calendar calendar) {
            return new Dimension(name, calendar, null, List.of(), null);
        }
    }

    public record Level(
            Name name,
            Name column,
            @Nullable Name within,
            @Nullable Name order) {}

    public record Cube(Name name, Source source, List<Use> dimensions, List<CubeSchema.Measure> measures) {}

    /**
     * A dimension of a cube, with the fact columns that point at it.
     *
     * @param roleOf the declared dimension, where {@code name} is a role of it
     */
    public record Use(Name name, @Nullable Name roleOf, List<Name> columns) {}
}
