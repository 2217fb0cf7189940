package org.primecube.properties;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Draws a well-typed {@code transform} block. It works backwards from the labels that a value must carry, so every draw obeys the label
 * rules.
 */
final class Transforms {
    /** The names of the labelings that a value carries: of its own cell, and summed over. */
    private record Labels(List<String> own, List<String> summed) {
        static final Labels NONE = new Labels(List.of(), List.of());

        Labels {
            own = own.stream().sorted().toList();
            summed = summed.stream().sorted().toList();
        }
    }

    private final Draws draws;
    private final State state;
    private final List<String> labelings = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();
    private final Map<Labels, List<Formula>> named = new HashMap<>();
    private List<String> lastProjected = List.of();

    private Transforms(Draws draws, State state) {
        this.draws = draws;
        this.state = state;
    }

    static Optional<DrawnStep> draw(Draws draws, State state) {
        return Optional.of(new Transforms(draws, state).block());
    }

    private DrawnStep block() {
        String level = level();
        for (int left = draws.between(2, 3); left > 0; left--) {
            labelings.add(assign("g", "label(" + level + ")"));
            level = draws.percent(20) ? level : level();
        }
        List<Formula> results = new ArrayList<>();
        for (int left = draws.between(1, 2); left > 0; left--) {
            results.add(
                    switch (draws.between(0, 4)) {
                        case 0, 1 -> projectedSumOfSums();
                        case 2, 3 -> projection(Labels.NONE, draws.between(1, 3));
                        default -> plain(2);
                    });
        }
        String ending = (draws.percent(25) ? "destroy unless " + condition() + "; " : "") + "flag " + flag();
        State output = state.transformed();
        List<String> kept = new ArrayList<>();
        for (Formula result : results) {
            String name = assign("t", result.text());
            kept.add(name);
            output = output.computing(result.written(name, name));
        }
        lines.add(ending + " keep " + (draws.percent(30) ? String.valueOf(kept.size()) : String.join(", ", kept)));
        return new DrawnStep("transform {\n    " + String.join("\n    ", lines) + "\n  }", output, List.of());
    }

    private String assign(String prefix, String expression) {
        String name = draws.freshName(prefix);
        lines.add(name + " = " + expression + ";");
        return name;
    }

    private String level() {
        DrawnDimension dimension = draws.oneOf(state.dimensions());
        return draws.percent(10)
                ? dimension.name() + ".All"
                : draws.oneOf(dimension.levels()).toString();
    }

    private String someLabels() {
        return product(draws.some(labelings, 1, 2));
    }

    private static String product(List<String> labels) {
        return labels.isEmpty() ? "1" : labels.size() == 1 ? labels.get(0) : "(" + String.join(" * ", labels) + ")";
    }

    private String flag() {
        return switch (draws.between(0, 5)) {
            case 0, 1 -> "1";
            case 2 -> "first(" + product(lastProjected) + ")";
            case 3 -> "first(" + someLabels() + ") * " + condition();
            default -> condition();
        };
    }

    private String condition() {
        return switch (draws.between(0, 8)) {
            case 0 -> "flag";
            case 1 -> "first(" + someLabels() + ")";
            case 2 -> "level(" + level() + ")";
            case 3 ->
                "(1 - level(" + level() + ") * " + expressions().condition(0).text() + ")";
            default -> expressions().condition(1).text();
        };
    }

    private Expressions expressions() {
        return new Expressions(
                draws, state, Lists.both(state.measures(), named.getOrDefault(Labels.NONE, List.of())), state.levels());
    }

    /** Some values get a name, and may then be used again. */
    private Formula value(Labels labels, int depth) {
        if (named.containsKey(labels) && draws.percent(20)) {
            return draws.oneOf(named.get(labels));
        }
        Formula value = labels.equals(Labels.NONE) ? plain(depth) : labelled(labels, depth);
        if (draws.percent(50)) {
            return value;
        }
        Formula variable = written(value, assign("t", value.text()));
        named.computeIfAbsent(labels, key -> new ArrayList<>()).add(variable);
        return variable;
    }

    private Formula plain(int depth) {
        if (depth <= 0) {
            return draws.percent(15)
                    ? Formula.constant(draws.percent(50) ? "1" : condition() + " + 0")
                    : expressions().number(draws.between(0, 1));
        }
        return switch (draws.between(0, 6)) {
            case 0 -> sum(value(Labels.NONE, depth - 1));
            case 1 -> projection(Labels.NONE, depth - 1);
            case 2, 3 -> perLabel(value(Labels.NONE, depth - 1));
            case 4 -> Formula.constant("count_distinct(" + someLabels() + scope() + ")");
            default -> local(Labels.NONE, depth);
        };
    }

    private Formula perLabel(Formula operand) {
        return operand.isExact() && draws.percent(35)
                ? Formula.constant("count_distinct(" + operand.text() + scope() + ")")
                : written(operand, draws.oneOf("min(", "max(") + operand.text() + scope() + ")");
    }

    private String scope() {
        return draws.percent(30) ? "" : ", " + someLabels();
    }

    private Formula labelled(Labels labels, int depth) {
        if (depth > 0 && draws.percent(45)) {
            return local(labels, depth);
        }
        if (depth > 0 && !free(labels).isEmpty() && draws.percent(30)) {
            return projection(labels, depth - 1);
        }
        if (!labels.own().isEmpty()) {
            Formula rest = value(
                    new Labels(List.of(), labels.summed()), labels.summed().isEmpty() ? depth - 1 : depth);
            String own = product(draws.shuffled(labels.own()));
            return written(
                    rest,
                    draws.percent(50) ? "(" + rest.text() + " * " + own + ")" : "(" + own + " * " + rest.text() + ")");
        }
        List<String> own =
                depth > 0 ? draws.some(labels.summed(), 0, labels.summed().size()) : labels.summed();
        return sum(value(new Labels(own, Lists.without(labels.summed(), own)), depth - 1));
    }

    private List<String> free(Labels labels) {
        return Lists.without(labelings, Lists.both(labels.own(), labels.summed()));
    }

    /** Projects further labelings away, and leaves these behind. */
    private Formula projection(Labels left, int depth) {
        List<String> projected = draws.some(free(left), 1, 2);
        Formula sum = value(new Labels(left.own(), Lists.both(left.summed(), projected)), depth);
        lastProjected = projected;
        return written(sum, "project(" + sum.text() + ", " + product(projected) + ")");
    }

    /** Only here are the terms of a prime sum read at another cell's labels, so only here must the planner make a table of them. */
    private Formula projectedSumOfSums() {
        List<String> projected = draws.some(labelings, 1, 2);
        Labels inner = new Labels(projected.subList(1, projected.size()), projected.subList(0, 1));
        Formula sum = sum(
                draws.percent(50) && !free(inner).isEmpty()
                        ? projection(inner, draws.between(0, 2))
                        : local(inner, draws.between(1, 2)));
        lastProjected = projected;
        return written(sum, "project(" + sum.text() + ", " + product(projected) + ")");
    }

    private Formula local(Labels labels, int depth) {
        String form = draws.oneOf("+", "-", "*", "*", "/", "mask", "if", "coalesce");
        if (form.equals("*")) {
            Labels part = new Labels(draws.some(labels.own(), 0, 1), draws.some(labels.summed(), 0, 1));
            Formula left = value(part, depth - 1);
            Labels rest =
                    new Labels(Lists.without(labels.own(), part.own()), Lists.without(labels.summed(), part.summed()));
            Formula product = left.times(value(rest, depth - 1));
            return product.factors() <= Formula.MOST_FACTORS ? product : value(labels, 0);
        }
        Formula left = value(labels, depth - 1);
        if (form.equals("/")) {
            Formula quotient = left.over(expressions().exactNumber(0));
            return quotient.factors() <= Formula.MOST_FACTORS ? quotient : left;
        }
        if (form.equals("mask")) {
            return written(left, "mask(" + left.text() + ", " + condition() + ")");
        }
        Formula right = value(labels, draws.between(0, depth - 1));
        String text = switch (form) {
            case "if" -> "if(" + condition() + ", " + left.text() + ", " + right.text() + ")";
            case "coalesce" -> "coalesce(" + left.text() + ", " + right.text() + ")";
            default -> "(" + left.text() + " " + form + " " + right.text() + ")";
        };
        return left.beside(right, text, "");
    }

    private static Formula sum(Formula operand) {
        return new Formula(
                "sum(" + operand.text() + ")", "", operand.exactness().summed(), operand.factors());
    }

    /** A block has no SQL. */
    private static Formula written(Formula like, String text) {
        return like.written(text, "");
    }
}
