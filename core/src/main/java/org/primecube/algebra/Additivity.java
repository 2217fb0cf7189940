package org.primecube.algebra;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.primecube.script.Name;
import org.primecube.script.Position;

/** Warns where a ratio, an average, a distinct count or another measure that does not add up is summed. */
final class Additivity {
    private Additivity() {}

    static void warnUnlessAdditive(Context context, CubeState cube, Measure measure, Position position) {
        culprit(measure.value(), new HashSet<>()).ifPresent(culprit -> {
            String live = measure.isLive()
                    ? measure.name()
                    : cube.measures()
                            .find(new Name(culprit.name(), position))
                            .filter(Measure::isLive)
                            .map(Measure::name)
                            .orElse(null);
            context.warn(
                    position,
                    "'" + measure.name() + "' does not add up, so its sum is not its value over the whole. "
                            + (live == null
                                    ? "Declare it as a measure of the model, which is worked out afresh at every level."
                                    : "For that, use the live measure '" + live + "' itself."));
        });
    }

    private static Optional<Value> culprit(Value value, Set<Value> seen) {
        Transformation how = value.transformation();
        if (!seen.add(value) || value.type().equals(Type.CONDITION)) {
            return Optional.empty();
        }
        Aggregate aggregate = how instanceof Transformation.Declared declared
                ? declared.aggregate()
                : how instanceof Transformation.OfCell cell
                        ? cell.aggregate()
                        : how instanceof Transformation.Merge merge
                                ? merge.aggregate()
                                : how instanceof Transformation.Window window
                                                && window.reads() == Transformation.Window.Reads.FACTS
                                        ? window.aggregate()
                                        : null;
        boolean ratio = how instanceof Transformation.Local local
                && (local.operator() == Operator.DIVIDE || local.operator() == Operator.QUOTIENT)
                && local.operands().get(1).constant() == null;
        if (ratio
                || how instanceof Transformation.Rank
                || how instanceof Transformation.PerLabel
                || (aggregate != null && !aggregate.function().addsUp())) {
            return Optional.of(value);
        }
        return how instanceof Transformation.Sum
                ? Optional.empty()
                : how.operands().stream()
                        .flatMap(operand -> culprit(operand, seen).stream())
                        .findFirst();
    }
}
