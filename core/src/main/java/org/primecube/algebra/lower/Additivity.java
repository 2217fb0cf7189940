package org.primecube.algebra.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.bind.Context;
import org.primecube.algebra.bind.Measure;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.function.LocalFunction;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Aggregate;
import org.primecube.algebra.ir.Labeling;
import org.primecube.algebra.ir.Rows;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.ir.Value;
import org.primecube.algebra.type.Type;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;
import org.primecube.script.Name;
import org.primecube.script.Position;

/** Warns where a ratio, an average, a distinct count or another measure is summed over rows across which it does not add up. */
final class Additivity {
    /**
     * How a value behaves when rows are summed.
     *
     * @param degree the power in which it grows with the facts: 1 for a sum, 0 for a price, and so 1 for a price times a quantity
     * @param uniform whether it is the same in all the rows of one sum, as a constant or the divisor of a share is
     * @param culprit the part that keeps it from adding up
     */
    private record Behaviour(
            double degree, boolean uniform, @Nullable Value culprit) {
        /** Whether multiplying by this value only scales the other factor, which then adds up as well or as badly as before. */
        boolean onlyScales() {
            return uniform || (degree == 0 && culprit == null);
        }
    }

    private final List<CubeSchema> cubes;
    private final Rows groups;
    /** The levels in which the rows of one sum differ. */
    private final List<Level> summed;

    private final Map<Value, Behaviour> known = new HashMap<>();

    private Additivity(CubeState cube, List<Level> rows, Value labels) {
        this.cubes = cube.cells().cubes();
        this.groups = Rows.of(levels(labels));
        this.summed = rows.stream().filter(level -> !groups.determine(level)).toList();
    }

    /** @param labels what the rows of one sum share */
    static void warnUnlessAdditive(Context context, CubeState cube, Measure measure, Value labels, Position position) {
        Additivity sum = new Additivity(
                cube,
                measure.isLive() ? cube.dimensions().bottoms() : cube.rows().levels(),
                labels);
        Value culprit = sum.summed.isEmpty() ? null : sum.of(measure.value()).culprit();
        if (culprit == null) {
            return;
        }
        String live = measure.isLive()
                ? measure.name()
                : cube.measures()
                        .find(new Name(culprit.name(), position))
                        .filter(Measure::isLive)
                        .map(Measure::name)
                        .orElse(null);
        context.warn(
                position,
                "'" + measure.name() + "' does not add up, so its sum may differ from its value over the whole. "
                        + (live == null
                                ? "Declare it as a measure of the model, which is worked out afresh at every level."
                                : "For that, use the live measure '" + live + "' itself."));
    }

    private static List<Level> levels(Value labels) {
        return labels.labels().own().stream().map(Labeling::level).toList();
    }

    private boolean isUniform(Value labels) {
        return levels(labels).stream().allMatch(groups::determine);
    }

    private Behaviour of(Value value) {
        Behaviour behaviour = known.get(value);
        if (behaviour == null) {
            behaviour = value.type().equals(Type.CONDITION) ? new Behaviour(0, false, null) : find(value);
            known.put(value, behaviour);
        }
        return behaviour;
    }

    private Behaviour find(Value value) {
        Transformation how = value.transformation();
        if (how instanceof Transformation.Local local) {
            List<Behaviour> operands = new ArrayList<>();
            for (Value operand : local.operands()) {
                operands.add(of(operand));
            }
            return local(value, local.operator(), operands);
        } else if (how instanceof Transformation.Protected measure) {
            return of(measure.definition());
        } else if (how instanceof Transformation.Sum) {
            return new Behaviour(1, true, null);
        } else if (how instanceof Transformation.Project project) {
            return new Behaviour(1, isUniform(project.labels()), null);
        } else if (how instanceof Transformation.Declared declared) {
            return aggregate(value, declared.aggregate(), null);
        } else if (how instanceof Transformation.OfCell cell) {
            return aggregate(value, cell.aggregate(), null);
        } else if (how instanceof Transformation.Merge merge) {
            return aggregate(value, merge.aggregate(), merge.labels());
        } else if (how instanceof Transformation.Window window) {
            return window(value, window);
        } else if (how instanceof Transformation.PerLabel perLabel) {
            return new Behaviour(perLabel.function().counts() ? 1 : 0, isUniform(perLabel.labels()), value);
        }
        return new Behaviour(
                0, how instanceof Transformation.Constant, how instanceof Transformation.Rank ? value : null);
    }

    private Behaviour window(Value value, Transformation.Window window) {
        Aggregate aggregate = window.aggregate();
        if (window.reads() == Transformation.Window.Reads.FACTS) {
            return aggregate(
                    value,
                    aggregate,
                    window.span().place().isTrue() ? window.span().labels() : null);
        }
        Behaviour argument = of(aggregate.argument());
        return new Behaviour(aggregate.function().addsUp() ? 1 : argument.degree(), false, argument.culprit());
    }

    private static Behaviour local(Value value, LocalFunction operator, List<Behaviour> operands) {
        boolean uniform = operands.stream().allMatch(Behaviour::uniform);
        Value culprit = operands.stream()
                .map(Behaviour::culprit)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        boolean divides = operator == Operator.DIVIDE || operator == Operator.QUOTIENT;
        if (!divides && operator != Operator.MULTIPLY) {
            return new Behaviour(
                    operands.stream().mapToDouble(Behaviour::degree).max().orElse(0), uniform, culprit);
        }
        Behaviour left = operands.get(0);
        Behaviour right = operands.get(1);
        if (right.onlyScales()) {
            return new Behaviour(left.degree(), uniform, left.culprit());
        } else if (left.onlyScales() && !divides) {
            return new Behaviour(right.degree(), uniform, right.culprit());
        }
        double degree = (left.uniform() ? 0 : left.degree()) + (divides ? -right.degree() : right.degree());
        return new Behaviour(degree, uniform, degree >= 1 ? null : divides ? value : culprit);
    }

    /** @param labels those of the groups that it is taken over, where it is one value for each */
    private Behaviour aggregate(Value value, Aggregate aggregate, @Nullable Value labels) {
        boolean uniform = labels != null && isUniform(labels);
        Aggregate.Boundary boundary = aggregate.boundary();
        if (boundary != null) {
            Behaviour formula = of(aggregate.argument());
            Level time = ((Transformation.Ordinal) boundary.place().transformation()).level();
            boolean addsUp = summed.stream().allMatch(Rows.of(boundary.accounts())::determine)
                    || (formula.culprit() == null && summed.stream().noneMatch(time::rollsUpTo));
            return new Behaviour(formula.degree(), uniform, addsUp ? null : value);
        }
        AggregateFunction function = aggregate.function();
        boolean addsUp = function.addsUp() || (function.counts() && liesInOneRow(aggregate.argument()));
        return new Behaviour(function.addsUp() || function.counts() ? 1 : 0, uniform, addsUp ? null : value);
    }

    /** Whether each value of a fact column lies in one row of a sum, as a customer does in one town. */
    private boolean liesInOneRow(Value argument) {
        if (cubes.size() != 1 || !(argument.transformation() instanceof Transformation.FactColumn column)) {
            return false;
        }
        CubeSchema cube = cubes.get(0);
        List<Level> named = cube.dimensions().stream()
                .flatMap(dimension -> dimension.levels().stream())
                .filter(level -> level.within() == null
                        && (level.isBottom() || level.dimension().isDegenerate())
                        && cube.column(level).is(column.name()))
                .toList();
        return summed.stream().allMatch(Rows.of(named)::determine);
    }
}
