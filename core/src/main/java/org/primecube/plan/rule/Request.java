package org.primecube.plan.rule;

import java.util.Optional;
import java.util.Set;
import org.primecube.algebra.ir.Cells;
import org.primecube.model.CubeSchema;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Term;

/**
 * A table that is asked for: a row for each group at {@code grain} that has one of the cells.
 *
 * @param wanted the table's columns, which the grain must determine
 * @param tests conditions on levels that are on their way to the scan. Only cells that pass them make rows, but a wanted total is still
 *     taken over all the cells.
 */
public record Request(Cells cells, Grain grain, Set<Term> wanted, Set<Term> tests) {
    Request withCells(Cells other) {
        return new Request(other, grain, wanted, tests);
    }

    Request withColumns(Grain otherGrain, Set<Term> otherWanted) {
        return new Request(cells, otherGrain, otherWanted, tests);
    }

    Request withTests(Set<Term> other) {
        return new Request(cells, grain, wanted, other);
    }

    /** The cube, if one scan of it can answer this request: no step is left to plan, and each column is an aggregate of facts. */
    Optional<CubeSchema> scannedCube() {
        return cells instanceof Cells.Loaded loaded
                        && wanted.stream()
                                .allMatch(term ->
                                        term.node() instanceof Node.State || term.node() instanceof Node.Finished)
                ? Optional.of(loaded.cube())
                : Optional.empty();
    }
}
