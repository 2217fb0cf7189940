package org.primecube.algebra;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.primecube.script.Name;
import org.primecube.script.Position;

/** Warns where a ratio, an average, a distinct count or another measure that does not add up is summed. */
final class Additivity {
    private Additivity() {}

    static void warnUnlessAdditive(Context context, CubeState cube, Measure measure, Position position) {
        culprit(measure.value()).ifPresent(culprit -> {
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

    /** The first value, from the left, that does not add up and that the measure is made from. */
    private static Optional<Value> culprit(Value measure) {
        Set<Value> seen = new HashSet<>();
        for (Deque<Value> pending = new ArrayDeque<>(List.of(measure)); !pending.isEmpty(); ) {
            Value value = pending.pop();
            Transformation how = value.transformation();
            if (!seen.add(value) || value.type().equals(Type.CONDITION) || how instanceof Transformation.Sum) {
                continue;
            }
            if (!addsUp(how)) {
                return Optional.of(value);
            }
            List<Value> operands = how.operands();
            for (int place = operands.size() - 1; place >= 0; place--) {
                pending.push(operands.get(place));
            }
        }
        return Optional.empty();
    }

    private static boolean addsUp(Transformation how) {
        if (how instanceof Transformation.Local local) {
            return (local.operator() != Operator.DIVIDE && local.operator() != Operator.QUOTIENT)
                    || local.operands().get(1).constant() != null;
        } else if (how instanceof Transformation.Declared declared) {
            return declared.aggregate().function().addsUp();
        } else if (how instanceof Transformation.OfCell cell) {
            return cell.aggregate().function().addsUp();
        } else if (how instanceof Transformation.Merge merge) {
            return merge.aggregate().function().addsUp();
        } else if (how instanceof Transformation.Window window) {
            return window.reads() == Transformation.Window.Reads.ROWS
                    || window.aggregate().function().addsUp();
        }
        return !(how instanceof Transformation.Rank || how instanceof Transformation.PerLabel);
    }
}
