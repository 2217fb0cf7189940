package org.primecube.algebra;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.primecube.model.Level;

/**
 * All that an engine sees of a result: one row for each flagged cell, with its members at {@code levels} and its {@code measures}.
 *
 * @param log the operations that led to it, to be shown; an engine needs only the values
 */
public record Output(Cells cells, Value flag, List<Level> levels, Map<String, Value> measures, List<Operation> log) {
    public List<String> columns() {
        return Stream.concat(levels.stream().map(Level::heading), measures.keySet().stream())
                .toList();
    }
}
