package org.primecube.reference.data;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.primecube.algebra.type.Scalars;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;

/** Which members the facts of a result's cubes have, as they were loaded. */
public final class Census {
    private final Matrix matrix;
    private final List<CubeSchema> cubes;

    public Census(Matrix matrix, List<CubeSchema> cubes) {
        this.matrix = matrix;
        this.cubes = cubes;
    }

    /** The key of each fact that is not in the dimension's table. A null key is none. */
    public List<Object> orphanKeys(CubeSchema cube, Dimension dimension) {
        return matrix.loaded(cube).stream()
                .filter(cell -> cell.member(dimension.bottom()).isOrphan())
                .flatMap(cell -> cell.facts().stream()
                        .flatMap(fact -> Stream.ofNullable(
                                cell.member(dimension.bottom()).shown())))
                .toList();
    }

    public boolean has(Level level) {
        return cubes.stream().anyMatch(cube -> cube.dimensions().contains(level.dimension()));
    }

    public boolean hasMember(Level level, Object value) {
        Object sought = requireNonNull(Scalars.of(value));
        return matrix.members(level.dimension()).inInducedOrder(level).stream()
                .map(Member::value)
                .filter(Objects::nonNull)
                .anyMatch(own -> Scalars.compare(own, sought) == 0);
    }

    public List<String> members(Level level) {
        return matrix.members(level.dimension()).inInducedOrder(level).stream()
                .filter(member -> member.value() != null)
                .map(Member::toString)
                .toList();
    }
}
