package org.primecube.algebra;

import java.util.List;
import org.primecube.model.Level;
import org.primecube.script.Position;

/**
 * How cells form rows, and which rows are flagged.
 *
 * @param levels the grain: the levels shown, none of them All
 * @param labels their prime product label, which the cells of one row share
 * @param flagged holds in all the cells of a flagged row
 */
record Rows(List<Level> levels, Value labels, Value flagged) {
    static Rows of(List<Level> levels) {
        return new Rows(levels, new Values("label", Position.NONE).labels(levels), Values.TRUE);
    }

    /** Whether the cells of a row all have one member of this level. */
    boolean determine(Level level) {
        return level.isAll() || levels.stream().anyMatch(shown -> shown.rollsUpTo(level));
    }

    boolean areCells(Cells cells) {
        return cells.dimensions().stream().allMatch(dimension -> determine(dimension.bottom()));
    }

    /** The paper's flag φ: holds in the representative of each flagged row. */
    Value flag(Cells cells) {
        Values make = new Values("flag", Position.NONE);
        return areCells(cells) ? flagged : make.and(make.first(cells, labels), flagged);
    }

    /** The level columns of a result: a level that is within another brings that one's column before it. */
    List<Level> columns() {
        return levels.stream()
                .flatMap(level -> level.path().stream())
                .distinct()
                .toList();
    }
}
