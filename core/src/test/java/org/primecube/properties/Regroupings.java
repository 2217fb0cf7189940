package org.primecube.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The rules for by, rollup and drilldown, with their items. */
final class Regroupings {
    private Regroupings() {}

    static Optional<DrawnStep> by(Draws draws, State state) {
        List<DrawnLevel> grain = draws.some(candidates(draws, state), draws.percent(85) ? 1 : 0, 3);
        return Optional.of(
                to(draws, state, "by " + (grain.isEmpty() ? "all" : Lists.commas(grain, DrawnLevel::toString)), grain));
    }

    static Optional<DrawnStep> rollup(Draws draws, State state) {
        List<DrawnLevel> candidates = candidates(draws, state);
        List<DrawnLevel> grain = new ArrayList<>(state.grain());
        List<String> named = new ArrayList<>();
        for (DrawnDimension dimension : draws.some(state.dimensions(), 1, 2)) {
            List<DrawnLevel> levels = draws.percent(20)
                    ? List.of()
                    : draws.some(Lists.where(candidates, dimension.levels()::contains), 1, draws.percent(25) ? 2 : 1);
            named.add(levels.isEmpty() ? dimension.name() + ".All" : Lists.commas(levels, DrawnLevel::toString));
            int place = (int) grain.stream()
                    .takeWhile(level -> !dimension.levels().contains(level))
                    .count();
            grain.removeAll(dimension.levels());
            grain.addAll(place, levels);
        }
        return Optional.of(to(draws, state, draws.oneOf("rollup ", "drilldown ") + String.join(", ", named), grain));
    }

    /** Computed measures can only be carried upwards, so where there are any the step mostly goes that way. */
    private static List<DrawnLevel> candidates(Draws draws, State state) {
        return !state.computed().isEmpty() && draws.percent(75)
                ? Lists.where(state.levels(), state::determines)
                : state.levels();
    }

    private static DrawnStep to(Draws draws, State input, String head, List<DrawnLevel> grain) {
        State output = input.regrouped(grain);
        if (draws.percent(input.computed().isEmpty() ? 40 : 15)) {
            return new DrawnStep(head, output, List.of());
        }
        output = output.showing(List.of());
        List<Formula> carried = grain.stream().allMatch(input::determines) ? input.computed() : List.of();
        List<String> items = new ArrayList<>();
        List<String> queries = new ArrayList<>();
        for (int left = draws.between(1, 3); left > 0; left--) {
            List<String> hidden = Lists.without(output.liveNames(), output.shown());
            DrawnStep item;
            if (!carried.isEmpty() && draws.percent(60)) {
                Formula measure = draws.oneOf(carried);
                carried = Lists.without(carried, List.of(measure));
                item = aggregate(draws, output, measure, input.grain());
            } else if (!hidden.isEmpty() && draws.percent(30)) {
                String name = draws.oneOf(hidden);
                item = new DrawnStep(name, output.showing(Lists.both(output.shown(), List.of(name))), List.of());
            } else if (draws.percent(50)) {
                item = aggregate(draws, output, draws.oneOf(input.live()).at(input.bottoms()), input.bottoms());
            } else {
                item = expression(draws, output);
            }
            items.add(item.text());
            queries.addAll(item.queries());
            output = item.after();
        }
        return new DrawnStep(head + " with " + String.join(", ", items), output, queries);
    }

    private static DrawnStep expression(Draws draws, State output) {
        Formula value = Expressions.of(draws, output).onRows().number(2);
        String name = draws.freshName("m");
        return new DrawnStep(
                name + " = " + value.text(),
                output.computing(value.written(name, name)),
                List.of(Sql.define(name, value.sql())));
    }

    /** {@code f(m)}, which reads the measure once in each row of the grain {@code from}. */
    private static DrawnStep aggregate(Draws draws, State output, Formula measure, List<DrawnLevel> from) {
        String function =
                draws.oneOf("sum", "sum", "avg", "min", "max", "count", measure.isExact() ? "count_distinct" : "sum");
        String column = draws.freshName("m");
        String usual = function + "_" + measure.text();
        String wanted = draws.oneOf(column, usual, measure.text());
        String name = output.measures().stream().anyMatch(other -> other.text().equals(wanted))
                        || (wanted.equals(usual) && output.liveNames().stream().noneMatch(measure.text()::equals))
                ? column
                : wanted;
        Formula.Exactness exactness = switch (function) {
            case "sum" -> measure.exactness().summed();
            case "avg" -> measure.exactness().summed().and(Formula.Exactness.QUOTIENT);
            case "min", "max" -> measure.exactness();
            default -> Formula.Exactness.DECIMAL;
        };
        return new DrawnStep(
                (name.equals(usual) ? "" : name + " = ") + function + "(" + measure.text() + ")",
                output.computing(new Formula(name, column, exactness, measure.factors())),
                Sql.aggregate(column, function, measure, from, output.grain()));
    }
}
