package org.primecube.reference;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.function.SemiAdditive;
import org.primecube.algebra.ir.Aggregate;
import org.primecube.algebra.ir.Value;
import org.primecube.algebra.type.Scalars;
import org.primecube.reference.data.Member;
import org.primecube.reference.data.Place.Cell;
import org.primecube.reference.data.Place.Fact;
import org.primecube.reference.value.Aggregates;
import org.primecube.reference.value.Arithmetic;

/** The aggregates that model measures declare, each over a list of facts. */
record FactAggregates(Transformations transformations) {
    /** {@code value} gives the result its type. Only the facts of the aggregate's own side are read. */
    Function<List<Fact>, @Nullable Object> of(Value value, Aggregate aggregate) {
        Measure argument = transformations.measure(aggregate.argument());
        Aggregate.Boundary boundary = aggregate.boundary();
        Function<List<Fact>, @Nullable Object> function = boundary == null
                ? facts -> Aggregates.of(aggregate.function(), aggregate.fraction(), argument.inEach(facts))
                : atBoundary(aggregate.function(), boundary, argument);
        return facts -> Arithmetic.typed(
                function.apply(facts.stream()
                        .filter(fact -> fact.isOn(aggregate.side()))
                        .toList()),
                value);
    }

    /** Each account's facts on its last (first) member of time are one cell. The formula is summed over those cells. */
    private Function<List<Fact>, @Nullable Object> atBoundary(
            AggregateFunction function, Aggregate.Boundary boundary, Measure formula) {
        Measure place = transformations.measure(boundary.place());
        Comparator<Object> towards =
                function.equals(SemiAdditive.CLOSING) ? Scalars::compare : Collections.reverseOrder(Scalars::compare);
        return facts -> {
            Map<List<Member>, NavigableMap<Object, List<Fact>>> accounts = new LinkedHashMap<>();
            for (Fact fact : facts) {
                Object time = place.in(fact);
                if (time != null) {
                    accounts.computeIfAbsent(fact.membersAt(boundary.accounts()), absent -> new TreeMap<>(towards))
                            .computeIfAbsent(time, absent -> new ArrayList<>())
                            .add(fact);
                }
            }
            List<Cell> cells = accounts.values().stream()
                    .map(times -> new Cell(List.of(), times.lastEntry().getValue()))
                    .toList();
            // With no accounts the formula has a value even over no facts: a count is 0.
            boolean overNothing = cells.isEmpty() && boundary.accounts().isEmpty();
            return Aggregates.of(
                    function,
                    BigDecimal.ZERO,
                    formula.inEach(overNothing ? List.of(new Cell(List.of(), List.of())) : cells));
        };
    }
}
