package org.primecube.reference;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Aggregate;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.ir.Rows;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.ir.Value;
import org.primecube.reference.data.Matrix;
import org.primecube.reference.data.Place;
import org.primecube.reference.data.Place.Cell;
import org.primecube.reference.data.Place.Fact;
import org.primecube.reference.value.Aggregates;
import org.primecube.reference.value.Arithmetic;
import org.primecube.reference.value.Lazy;
import org.primecube.reference.value.Memo;
import org.primecube.reference.value.Root;

/** The transformations that read other rows: windows and ranks. A row is the list of its cells, first cell first. */
record AcrossRows(Transformations transformations, RowOrder order) {
    Measure window(Value value, Transformation.Window window) {
        Transformation.Window.Span span = window.span();
        Function<Place, List<List<Cell>>> peers = peers(window.cells(), window.rows(), span.labels());
        Measure phase = transformations.measure(span.phase());
        Measure places = transformations.measure(span.place());
        Function<List<List<Cell>>, @Nullable Object> aggregate = aggregate(value, window);
        return perRow(window.rows(), place -> {
            if (!(places.in(place) instanceof BigFraction here) || phase.in(place) == null) {
                return null;
            }
            return aggregate.apply(peers.apply(place).stream()
                    .filter(row -> Objects.equals(phase.in(row.get(0)), phase.in(place)))
                    .filter(row -> places.in(row.get(0)) instanceof BigFraction there
                            && span.from() <= there.longValue() - here.longValue()
                            && there.longValue() - here.longValue() <= span.to())
                    .toList());
        });
    }

    private Function<List<List<Cell>>, @Nullable Object> aggregate(Value value, Transformation.Window window) {
        Aggregate aggregate = window.aggregate();
        if (window.reads() == Transformation.Window.Reads.FACTS) {
            Function<List<Fact>, @Nullable Object> ofFacts = new FactAggregates(transformations).of(value, aggregate);
            return rows -> ofFacts.apply(
                    Matrix.facts(rows.stream().flatMap(List::stream).toList()));
        }
        Measure argument = transformations.measure(aggregate.argument());
        return rows -> Arithmetic.typed(
                Aggregates.of(
                        aggregate.function(),
                        aggregate.fraction(),
                        argument.inEach(rows.stream().map(row -> row.get(0)).toList())),
                value);
    }

    Measure rank(Transformation.Rank rank) {
        Function<Place, List<List<Cell>>> peers = peers(rank.cells(), rank.rows(), rank.labels());
        Measure flagged = transformations.measure(rank.rows().flagged());
        Comparator<Place> before = order.of(rank.order(), List.of());
        return perRow(
                rank.rows(),
                place -> flagged.holds(place)
                        ? new BigFraction(1
                                + peers.apply(place).stream()
                                        .filter(row -> before.compare(row.get(0), place) < 0)
                                        .count())
                        : null);
    }

    /** The flagged rows that share a cell's label. */
    private Function<Place, List<List<Cell>>> peers(Cells over, Rows rows, Value shared) {
        Supplier<List<Cell>> cells = transformations.cells(over);
        Measure flagged = transformations.measure(rows.flagged());
        Measure rowLabels = transformations.measure(rows.labels());
        Measure labels = transformations.measure(shared);
        Lazy<Map<Root, List<List<Cell>>>> groups = new Lazy<>(() -> cells.get().stream()
                .filter(flagged::holds)
                .collect(Collectors.groupingBy(rowLabels::label, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .collect(Collectors.groupingBy(row -> labels.label(row.get(0)))));
        return place -> groups.get().getOrDefault(labels.label(place), List.of());
    }

    /** A measure that all the cells of a row share is worked out in one of them. */
    private Measure perRow(Rows rows, Measure measure) {
        Measure labels = transformations.measure(rows.labels());
        Map<Root, Place> chosen = new HashMap<>();
        Memo<Place> results = new Memo<>(measure::in);
        return place -> results.of(chosen.computeIfAbsent(labels.label(place), absent -> place));
    }
}
