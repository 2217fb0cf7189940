package org.primecube.algebra.bind;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.ir.Value;
import org.primecube.model.CubeSchema;

/** The aggregates that a cube's model measures are formulas over. */
public final class DeclaredAggregates {
    private DeclaredAggregates() {}

    /** The cube's declared aggregates, each as a value of {@link Transformation.Declared}. */
    public static List<Value> of(CubeSchema cube, Context context) {
        context.catalog().check(cube);
        Set<Value> seen = new LinkedHashSet<>();
        List<Value> found = new ArrayList<>();
        new ModelMeasures(context, cube).bind().forEach(measure -> collect(measure.value(), seen, found));
        return found;
    }

    private static void collect(Value formula, Set<Value> seen, List<Value> found) {
        if (seen.add(formula)) {
            if (formula.transformation() instanceof Transformation.Declared) {
                found.add(formula);
            }
            formula.transformation().operands().forEach(operand -> collect(operand, seen, found));
        }
    }
}
