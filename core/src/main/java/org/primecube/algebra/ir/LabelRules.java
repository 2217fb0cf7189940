package org.primecube.algebra.ir;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.primecube.algebra.function.LocalFunction;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Value.Labels;
import org.primecube.script.Position;

/** Which labels a result carries, and which uses of labels would make the answer depend on the primes. */
public final class LabelRules {
    private LabelRules() {}

    static Labels of(Operator operator, List<Value> operands, Position position) {
        return switch (operator) {
            case MULTIPLY -> product(operands.get(0).labels(), operands.get(1).labels(), position);
            case ADD, SUBTRACT -> shared(operator, operands, position);
            case COALESCE -> shared(operator, withoutNulls(operands), position);
            case IF -> {
                requirePlain(operands.get(0), "a condition", position);
                yield shared(operator, withoutNulls(operands.subList(1, 3)), position);
            }
            case DIVIDE, QUOTIENT -> {
                requirePlain(operands.get(1), "a divisor", position);
                yield shared(operator, operands.subList(0, 1), position);
            }
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, IN, AND, OR, NOT, IS_NULL, BOOLEAN ->
                plain(operator, operands, position);
        };
    }

    /** The labels of a function that is not linear: none. It fails if an operand has any. */
    static Labels plain(LocalFunction function, List<Value> operands, Position position) {
        operands.forEach(operand -> requirePlain(operand, "an operand of '" + function.symbol() + "'", position));
        return Labels.NONE;
    }

    private static List<Value> withoutNulls(List<Value> operands) {
        return operands.stream()
                .filter(operand -> !operand.equals(ValueFactory.NULL))
                .toList();
    }

    private static Labels product(Labels left, Labels right, Position position) {
        for (Labeling labeling : left.all()) {
            if (right.all().contains(labeling)) {
                throw position.error("both factors carry " + labeling
                        + ", and a label times itself is a bare prime. Call label again for fresh primes.");
            }
        }
        return new Labels(
                Stream.concat(left.own().stream(), right.own().stream()).toList(),
                Stream.concat(left.summed().stream(), right.summed().stream()).toList(),
                left.pure() && right.pure());
    }

    private static Labels shared(Operator operator, List<Value> operands, Position position) {
        Labels first = operands.isEmpty() ? Labels.NONE : operands.get(0).labels();
        for (Value operand : operands) {
            if (!operand.labels().matches(first)) {
                throw position.error("the operands of '" + operator.symbol()
                        + "' must carry the same labelings, but one has " + describe(first) + " and another "
                        + describe(operand.labels()) + ". Each call of label gives fresh primes.");
            }
        }
        return new Labels(first.own(), first.summed(), false);
    }

    static Labels projected(Value sum, Value labels, Position position) {
        requirePure(labels, "project", position);
        for (Labeling labeling : labels.labels().own()) {
            if (!sum.labels().summed().contains(labeling)) {
                boolean stale = sum.labels().summed().stream()
                        .anyMatch(other -> other.level().equals(labeling.level()));
                throw position.error("'" + sum.name() + "' is not a sum over this " + labeling + ". "
                        + (stale
                                ? "Each call of label gives fresh primes: give the label a name, and use that twice."
                                : "Multiply by the label and take the sum before you project."));
            }
        }
        return new Labels(
                sum.labels().own(),
                sum.labels().summed().stream()
                        .filter(labeling -> !labels.labels().own().contains(labeling))
                        .toList(),
                false);
    }

    static void requirePure(Value labels, String function, Position position) {
        if (!labels.labels().pure()) {
            throw position.error("the last argument of " + function + " must be a label or a product of labels");
        }
    }

    public static void requirePlain(Value value, String role, Position position) {
        if (!value.labels().isEmpty()) {
            throw position.error(
                    role + " cannot be a labelled value, since the answer would depend on the primes. This one has "
                            + describe(value.labels()) + ": sum it and project the labels away first.");
        }
    }

    private static String describe(Labels labels) {
        return labels.isEmpty()
                ? "no label"
                : Stream.concat(
                                labels.own().stream().map(Labeling::toString),
                                labels.summed().stream().map(labeling -> "a sum over " + labeling))
                        .collect(joining(" and "));
    }
}
