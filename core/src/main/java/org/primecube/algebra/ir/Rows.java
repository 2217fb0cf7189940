package org.primecube.algebra.ir;

import java.util.List;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.script.Position;

/**
 * How cells form rows, and which rows are flagged.
 *
 * @param levels the grain: the levels shown, none of them All
 * @param labels their prime product label, which the cells of one row share
 * @param flagged holds in all the cells of a flagged row
 */
public record Rows(List<Level> levels, Value labels, Value flagged) {
    public static Rows of(List<Level> levels) {
        return new Rows(levels, new ValueFactory("label", Position.NONE).labels(levels), ValueFactory.TRUE);
    }

    /** Whether the cells of a row all have one member of this level. */
    public boolean determine(Level level) {
        return level.isAll() || levels.stream().anyMatch(shown -> shown.rollsUpTo(level));
    }

    public boolean areCells(Cells cells) {
        return cells.dimensions().stream().allMatch(dimension -> determine(dimension.bottom()));
    }

    /** The paper's flag φ: holds in the representative of each flagged row. */
    public Value flag(Cells cells) {
        ValueFactory make = new ValueFactory("flag", Position.NONE);
        return areCells(cells) ? flagged : make.and(make.first(cells, labels), flagged);
    }

    /** The level columns of a result: a level that is within another brings that one's column before it. */
    public List<Level> columns() {
        return levels.stream()
                .flatMap(level -> level.path().stream())
                .distinct()
                .toList();
    }

    public Level require(Level level, Position position) {
        if (!determine(level)) {
            throw position.error(
                    "a row has no one member of " + level + ". Here a level must be a shown one, or above one.");
        }
        return level;
    }

    /** The shown level of a dimension that all its other shown levels are above. */
    public Level finest(Dimension dimension, Position position) {
        List<Level> shown = levels.stream()
                .filter(level -> level.dimension().equals(dimension))
                .toList();
        return shown.stream()
                .filter(level -> shown.stream().allMatch(level::rollsUpTo))
                .findFirst()
                .orElseThrow(() -> position.error(
                        shown.isEmpty()
                                ? "no level of " + dimension
                                        + " is shown, so there is nothing to go along. Drill down to one first."
                                : "none of the shown levels " + shown
                                        + " lies below the others, so there is no one level to go along. Show just one hierarchy of "
                                        + dimension + "."));
    }
}
