package org.primecube.reference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Output;
import org.primecube.algebra.Value;
import org.primecube.reference.Place.Cell;

/** The reference engine, for one result. Making one reads the sources, refuses a cube that is too large, and checks the dimensions. */
public final class Interpreter {
    private final Output output;
    private final Transformations transformations;
    private final Supplier<List<Cell>> cells;
    private final Measure flag;
    private final Map<Value, Measure> shown = new HashMap<>();

    public Interpreter(Output output, Tables tables) {
        Matrix matrix = new Matrix(output.cells().cubes(), tables);
        output.levels().forEach(matrix::read);
        this.output = output;
        this.transformations = new Transformations(matrix, new PrimeLabels(matrix, output.log()));
        this.cells = transformations.cells(output.cells());
        this.flag = transformations.measure(output.flag());
        for (Value value : output.measures().values()) {
            shown.put(value, transformations.measure(value));
        }
    }

    /** A row for each flagged cell, in member order. Its values are as a {@link Table}'s, but a calendar's year is an {@code Integer}. */
    public synchronized List<List<@Nullable Object>> rows() {
        return cells.get().stream()
                .filter(flag::holds)
                .sorted(Place.order(output.levels()))
                .map(this::row)
                .toList();
    }

    private List<@Nullable Object> row(Cell cell) {
        List<@Nullable Object> row = new ArrayList<>();
        output.levels().forEach(level -> row.add(cell.member(level).shown()));
        output.measures()
                .values()
                .forEach(value -> row.add(
                        Arithmetic.shown(requireNonNull(shown.get(value)).in(cell), value)));
        return row;
    }

    /** Each transformation's values, with at most {@code limit} lines for one. */
    public synchronized String trace(int limit) {
        return new Trace(transformations, limit).of(output);
    }
}
