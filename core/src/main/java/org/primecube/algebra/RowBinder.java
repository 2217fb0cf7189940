package org.primecube.algebra;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.primecube.DefinitionException;
import org.primecube.model.Level;
import org.primecube.script.Name;
import org.primecube.script.Position;
import org.primecube.script.Syntax;

/** Binds an expression of {@code dice} or {@code with}, in which a measure has its row's value. */
final class RowBinder extends ExpressionBinder {
    static final List<String> AGGREGATES = List.of("sum", "avg", "min", "max", "count", "count_distinct");

    /** Which levels may be tested. */
    enum Tests {
        OF_CELLS,
        OF_ROWS
    }

    private final CubeState cube;
    private final Tests tests;

    RowBinder(Context context, CubeState cube, String measure, Tests tests) {
        super(context, cube.cells(), measure);
        this.cube = cube;
        this.tests = tests;
    }

    @Override
    Optional<Value> lookUp(Name name) {
        return cube.measures().find(name).map(cube::valueOf);
    }

    @Override
    DefinitionException unknown(Name name) {
        List<String> known = new ArrayList<>(cube.measures().names());
        known.addAll(dimensions.names());
        cube.cells()
                .dimensions()
                .forEach(dimension -> dimension.levels().stream()
                        .filter(level -> name.is(level.name()))
                        .forEach(level -> known.add(level.toString())));
        return name.unknown("measure", known);
    }

    @Override
    void allowTest(Level level, Position position) {
        if (tests == Tests.OF_ROWS && !cube.rows().determine(level)) {
            throw position.error(
                    "a row has no one member of " + level + ". Here a level must be a shown one, or above one.");
        }
    }

    @Override
    Value function(Syntax.Call call) {
        if (AGGREGATES.stream().anyMatch(call.function()::is)) {
            throw call.position()
                    .error(
                            call.function().text()
                                    + "(m) is a whole item of `with`, never part of an expression. Name it there, and use the name.");
        }
        throw unknownFunction(call, List.of());
    }
}
