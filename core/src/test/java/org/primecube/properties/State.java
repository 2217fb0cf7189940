package org.primecube.properties;

import java.util.List;
import java.util.Set;

/**
 * What the generator must know of a cube to draw a step that is allowed on it.
 *
 * @param dimensions those that are not sliced
 * @param computed the frozen measures; the text of each is its name
 * @param shown the names of the measures in the result
 * @param cubes those of the model
 */
record State(
        List<DrawnDimension> dimensions,
        List<DrawnLevel> grain,
        List<DrawnMeasure> live,
        List<Formula> computed,
        List<String> shown,
        List<DrawnCube> cubes,
        Set<History> history) {
    /** The earlier steps that limit the later ones. */
    enum History {
        FILLED,
        ACROSS
    }

    static State of(DrawnCube cube) {
        return new State(cube.dimensions(), List.of(), cube.measures(), List.of(), List.of(), cube.cubes(), Set.of())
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

    /** The levels of which a row has one member. */
    List<DrawnLevel> rowLevels() {
        return Lists.where(levels(), this::determines);
    }

    /** For each dimension that has one, the shown level that its other shown levels are above. */
    List<DrawnLevel> finest() {
        return Lists.where(
                grain,
                level -> grain.stream()
                        .allMatch(other -> !other.dimension().equals(level.dimension())
                                || level.andAbove().contains(other)));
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
        return new State(
                dimensions,
                levels,
                live,
                List.of(),
                stillShown.isEmpty() ? liveNames() : stillShown,
                cubes,
                unfilled());
    }

    /** Each cell is a row, and the computed measures are gone. */
    State transformed() {
        return new State(
                dimensions, bottoms(), live, List.of(), Lists.where(shown, liveNames()::contains), cubes, unfilled());
    }

    State sliced(List<DrawnDimension> gone) {
        return new State(Lists.without(dimensions, gone), grain, live, computed, shown, cubes, history)
                .regrouped(Lists.where(grain, level -> !gone.contains(dimension(level))));
    }

    State showing(List<String> names) {
        return new State(dimensions, grain, live, computed, names, cubes, history);
    }

    State after(History step) {
        return new State(
                dimensions,
                grain,
                live,
                computed,
                shown,
                cubes,
                Set.copyOf(Lists.both(List.copyOf(history), List.of(step))));
    }

    private Set<History> unfilled() {
        return history.contains(History.ACROSS) ? Set.of(History.ACROSS) : Set.of();
    }

    State across(State other, String prefix) {
        State left = sliced(Lists.without(dimensions, other.dimensions));
        return new State(
                left.dimensions,
                left.grain,
                Lists.both(
                        live,
                        other.live.stream()
                                .map(measure -> measure.prefixed(prefix))
                                .toList()),
                List.of(),
                Lists.both(
                        left.shown,
                        other.regrouped(List.of()).shown.stream()
                                .map(name -> prefix + "_" + name)
                                .toList()),
                cubes,
                Set.of(History.ACROSS));
    }

    State computing(Formula measure) {
        return new State(
                dimensions,
                grain,
                live,
                Lists.both(computed, List.of(measure)),
                Lists.both(shown, List.of(measure.text())),
                cubes,
                history);
    }
}
