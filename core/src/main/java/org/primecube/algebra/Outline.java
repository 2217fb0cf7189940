package org.primecube.algebra;

import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a further step can name in a cube.
 *
 * @param cubes those whose facts it holds
 * @param grain the levels that it shows
 */
public record Outline(
        List<CubeSchema> cubes, List<Dimension> dimensions, List<Level> grain, List<NamedMeasure> measures) {
    /** The functions of {@code derive} and {@code dice}. */
    public static final List<String> FUNCTIONS = Stream.concat(
                    RowFunctions.NAMES.stream(), Stream.of("if", "coalesce", "abs", "round"))
            .toList();

    public record NamedMeasure(String name, boolean live, boolean shown) {}

    public static Outline of(CubeState cube) {
        Measures measures = cube.measures();
        return new Outline(
                cube.cells().cubes(),
                cube.cells().dimensions(),
                cube.rows().columns(),
                measures.known().stream()
                        .map(measure -> new NamedMeasure(
                                measure.name(),
                                measure.isLive(),
                                measures.shown().contains(measure)))
                        .toList());
    }
}
