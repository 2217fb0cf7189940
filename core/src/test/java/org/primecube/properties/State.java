package org.primecube.properties;

import java.util.List;

/**
 * What the generator must know of a cube to draw a step that is allowed on it.
 *
 * @param dimensions those that are not sliced
 * @param computed the frozen measures; the text of each is its name
 * @param shown the names of the measures in the result
 */
record State(
        List<DrawnDimension> dimensions,
        List<DrawnLevel> grain,
        List<DrawnMeasure> live,
        List<Formula> computed,
        List<String> shown) {
    static State of(DrawnCube cube) {
        return new State(cube.dimensions(), List.of(), cube.measures(), List.of(), List.of())
                .regrouped(
                        cube.dimensions().stream().map(DrawnDimension::bottom).toList());
    }

    List<DrawnLevel> levels() {
        return dimensions.stream()
                .flatMap(dimension -> dimension.levels().stream())
                .toList();
    }

    List<DrawnLevel> bottoms() {
        return dimensions.stream().map(DrawnDimension::bottom).toList();
    }

    DrawnDimension dimension(DrawnLevel level) {
        return Lists.where(dimensions, dimension -> dimension.levels().contains(level))
                .get(0);
    }

    /** Whether the cells of a row all have one member of this level. */
    boolean determines(DrawnLevel level) {
        return grain.stream().anyMatch(finer -> finer.andAbove().contains(level));
    }

    /** The measures that can be named, each with its row's value. */
    List<Formula> measures() {
        return Lists.both(live.stream().map(measure -> measure.at(grain)).toList(), computed);
    }

    List<String> liveNames() {
        return live.stream().map(DrawnMeasure::name).toList();
    }

    /** The shown model measures stay shown; where none was, all are. */
    State regrouped(List<DrawnLevel> levels) {
        List<String> stillShown = Lists.where(shown, liveNames()::contains);
        return new State(dimensions, levels, live, List.of(), stillShown.isEmpty() ? liveNames() : stillShown);
    }

    /** Each cell is a row, and the computed measures are gone. */
    State transformed() {
        return new State(dimensions, bottoms(), live, List.of(), Lists.where(shown, liveNames()::contains));
    }

    State sliced(List<DrawnDimension> gone) {
        return new State(Lists.without(dimensions, gone), grain, live, computed, shown)
                .regrouped(Lists.where(grain, level -> !gone.contains(dimension(level))));
    }

    State showing(List<String> names) {
        return new State(dimensions, grain, live, computed, names);
    }

    State computing(Formula measure) {
        return new State(
                dimensions,
                grain,
                live,
                Lists.both(computed, List.of(measure)),
                Lists.both(shown, List.of(measure.text())));
    }
}
