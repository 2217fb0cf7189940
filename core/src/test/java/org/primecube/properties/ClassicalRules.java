package org.primecube.properties;

import java.util.List;
import java.util.Optional;

/** The rules for dice, slice and keep. */
final class ClassicalRules {
    private ClassicalRules() {}

    static Optional<DrawnStep> dice(Draws draws, State state) {
        return Optional.of(diceOn(Expressions.of(draws, state).condition(draws.between(0, 2)), state));
    }

    static Optional<DrawnStep> levelDice(Draws draws, State state) {
        return Optional.of(diceOn(Expressions.of(draws, state).withoutMeasures().condition(1), state));
    }

    static DrawnStep diceOn(Condition condition, State state) {
        return new DrawnStep("dice " + condition.text(), state, List.of(Sql.filter(condition.sql())));
    }

    static Optional<DrawnStep> slice(Draws draws, State state) {
        if (state.dimensions().size() < 2) {
            return Optional.empty();
        }
        List<DrawnDimension> gone =
                draws.some(state.dimensions(), 1, state.dimensions().size() - 1);
        return Optional.of(
                new DrawnStep("slice " + Lists.commas(gone, DrawnDimension::name), state.sliced(gone), List.of()));
    }

    static Optional<DrawnStep> sliceDice(Draws draws, State state) {
        DrawnDimension dimension = draws.oneOf(state.dimensions());
        DrawnLevel level = draws.oneOf(dimension.levels());
        if (state.dimensions().size() < 2 || dimension.members(level).isEmpty()) {
            return Optional.empty();
        }
        String test = " = " + DrawnTable.literal(draws.oneOf(dimension.members(level)));
        return Optional.of(new DrawnStep(
                "slice " + level + test, state.sliced(List.of(dimension)), List.of(Sql.filter(level.column() + test))));
    }

    static Optional<DrawnStep> keep(Draws draws, State state) {
        List<String> names =
                draws.some(state.measures().stream().map(Formula::text).toList(), 1, 3);
        return Optional.of(new DrawnStep("keep " + String.join(", ", names), state.showing(names), List.of()));
    }
}
