package org.primecube.reference;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Ending;
import org.primecube.algebra.ir.Output;
import org.primecube.algebra.ir.SortKey;
import org.primecube.algebra.ir.Value;
import org.primecube.model.Level;
import org.primecube.reference.data.Place;
import org.primecube.reference.data.Place.Cell;
import org.primecube.reference.value.Root;
import org.primecube.script.Step;

/** The rows of {@code totals}: the details and their totals, each total after its details. */
final class TotalRows {
    /** The details, or the totals with one grouping id. */
    private record Part(Supplier<List<Cell>> rows, List<Level> levels, Map<String, Value> measures, long groupingId) {}

    private record Line(Part part, Cell cell) {}

    private final Output output;
    private final Transformations transformations;
    private final List<Part> parts = new ArrayList<>();
    private final Comparator<Line> order;

    TotalRows(
            Output output,
            Ending.Totals totals,
            Supplier<List<Cell>> details,
            Transformations transformations,
            RowOrder keys) {
        this.output = output;
        this.transformations = transformations;
        parts.add(new Part(details, output.levels(), output.measures(), 0));
        for (Ending.Subtotal subtotal : totals.subtotals()) {
            Supplier<List<Cell>> cells = transformations.cells(subtotal.cells());
            Measure labels = transformations.measure(subtotal.labels());
            subtotal.measures().values().forEach(transformations::measure);
            parts.add(new Part(
                    () -> firsts(cells.get(), labels), subtotal.levels(), subtotal.measures(), subtotal.groupingId()));
        }
        this.order = order(output, keys);
    }

    private static List<Cell> firsts(List<Cell> cells, Measure labels) {
        Set<Root> seen = new HashSet<>();
        return cells.stream().filter(cell -> seen.add(labels.label(cell))).toList();
    }

    /**
     * The order of details and totals. Two lines that tie up to a column are totals in the same columns so far, so the comparison looks at
     * only the left one's.
     */
    private static Comparator<Line> order(Output output, RowOrder keys) {
        Comparator<Place> sorted = keys.of(output.order(), List.of());
        Comparator<Line> order = Comparator.comparingInt(line -> 0);
        for (Level level : output.levels()) {
            order = order.thenComparing(line -> !line.part().levels().contains(level));
            if (level.equals(output.levels().get(output.levels().size() - 1))) {
                order = order.thenComparing(
                        (left, right) -> left.part().groupingId() == 0 ? sorted.compare(left.cell(), right.cell()) : 0);
            }
            SortKey key = output.order().stream()
                    .filter(each ->
                            each instanceof SortKey.ByMember by && by.level().equals(level))
                    .findFirst()
                    .orElse(new SortKey.ByMember(level, Step.Direction.MEMBER_ORDER));
            Comparator<Place> members = keys.of(key);
            order = order.thenComparing((left, right) -> {
                if (!left.part().levels().contains(level)) {
                    return 0;
                }
                return Ending.Subtotal.goesByValue(level, left.part().levels())
                        ? RowOrder.compare(
                                left.cell().member(level).value(),
                                right.cell().member(level).value(),
                                key.direction())
                        : members.compare(left.cell(), right.cell());
            });
        }
        return order;
    }

    List<List<@Nullable Object>> rows() {
        return parts.stream()
                .flatMap(part -> part.rows().get().stream().map(cell -> new Line(part, cell)))
                .sorted(order)
                .map(this::row)
                .toList();
    }

    private List<@Nullable Object> row(Line line) {
        List<@Nullable Object> row = new ArrayList<>();
        for (Level level : output.levels()) {
            row.add(
                    line.part().levels().contains(level)
                            ? line.cell().member(level).shown()
                            : null);
        }
        for (String name : output.measures().keySet()) {
            Value value = line.part().measures().get(name);
            row.add(value == null ? null : transformations.shown(value, line.cell()));
        }
        row.add(BigDecimal.valueOf(line.part().groupingId()));
        return row;
    }
}
