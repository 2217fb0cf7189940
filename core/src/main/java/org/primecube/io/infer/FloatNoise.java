package org.primecube.io.infer;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.primecube.algebra.function.AggregateDefinition;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.function.Functions;
import org.primecube.model.CubeSchema;
import org.primecube.script.Name;
import org.primecube.script.Syntax;

/**
 * Finds the columns of printed doubles that would outgrow a decimal in a cube's measures. 0.30000000000000004 has 17 places, so a
 * product of two such columns has 34, which leaves its sum four digits. Where all fits, the columns stay exact.
 */
public final class FloatNoise {

    /** The digits of an expression, and the columns of printed doubles that it has them from. */
    private record Bound(Digits digits, Set<String> noisy) {
        static final Bound NONE = new Bound(Digits.NONE, Set.of());

        Bound with(Bound other, Digits combined) {
            Set<String> both = new HashSet<>(noisy);
            both.addAll(other.noisy);
            return new Bound(combined, both);
        }
    }

    private enum Scope {
        COLUMNS,
        MEASURES
    }

    private final Map<String, NumberProfile> columns;
    private final Digits rows;
    private final Map<String, Bound> measures = new HashMap<>();
    private final Set<String> outgrown = new HashSet<>();

    private FloatNoise(Map<String, NumberProfile> columns, long rows) {
        this.columns = columns;
        this.rows = Digits.of(BigDecimal.valueOf(rows));
    }

    /** The columns whose digits a measure would take past a decimal's. Columns go by their folded names, here and in the result. */
    public static Set<String> outgrown(
            Map<String, NumberProfile> columns, long rows, List<List<CubeSchema.Measure>> cubes) {
        Set<String> outgrown = new HashSet<>();
        if (columns.values().stream().anyMatch(NumberProfile::arePrintedDoubles)) {
            cubes.forEach(cube -> outgrown.addAll(new FloatNoise(columns, rows).in(cube)));
        }
        return outgrown;
    }

    /** Measures refer to one another in any order. Each round settles one more link of such a chain. */
    private Set<String> in(List<CubeSchema.Measure> cube) {
        for (int round = 0; round < cube.size(); round++) {
            Map<String, Bound> before = Map.copyOf(measures);
            cube.forEach(measure ->
                    measures.put(Name.fold(measure.name().text()), bound(measure.expression(), Scope.MEASURES)));
            if (measures.equals(before)) {
                break;
            }
        }
        return outgrown;
    }

    private Bound bound(Syntax syntax, Scope scope) {
        Bound bound = unchecked(syntax, scope);
        if (!bound.digits().fitDecimal()) {
            outgrown.addAll(bound.noisy());
        }
        return bound;
    }

    private Bound unchecked(Syntax syntax, Scope scope) {
        if (syntax instanceof Syntax.Literal literal && literal.value() instanceof BigDecimal number) {
            return new Bound(Digits.of(number), Set.of());
        }
        if (syntax instanceof Syntax.Reference reference && reference.qualifier() == null) {
            String name = Name.fold(reference.name().text());
            return scope == Scope.MEASURES ? measures.getOrDefault(name, Bound.NONE) : column(name);
        }
        if (syntax instanceof Syntax.Binary binary) {
            Bound left = bound(binary.left(), scope);
            Bound right = bound(binary.right(), scope);
            return switch (binary.operator()) {
                case MULTIPLY -> left.with(right, left.digits().times(right.digits()));
                case ADD, SUBTRACT -> left.with(right, left.digits().or(right.digits()));
                // A quotient is a fraction, which has no limit, and a condition is 0 or 1.
                case DIVIDE, EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST, AND, OR -> Bound.NONE;
            };
        }
        String function =
                syntax instanceof Syntax.Call call ? Name.fold(call.function().text()) : "";
        Optional<AggregateDefinition> aggregate = Functions.find(Functions.aggregates(), function);
        if (aggregate.orElse(null) instanceof AggregateFunction own && own.counts()) {
            return new Bound(rows, Set.of());
        }
        Bound widest = Bound.NONE;
        for (Syntax operand : syntax.operands()) {
            Bound next = bound(operand, aggregate.isPresent() ? Scope.COLUMNS : scope);
            widest = widest.with(next, widest.digits().or(next.digits()));
        }
        return function.equals("sum") || function.equals("avg")
                ? new Bound(widest.digits().times(rows), widest.noisy())
                : widest;
    }

    private Bound column(String name) {
        NumberProfile numbers = columns.get(name);
        return numbers == null
                ? Bound.NONE
                : new Bound(numbers.digits(), numbers.arePrintedDoubles() ? Set.of(name) : Set.of());
    }
}
