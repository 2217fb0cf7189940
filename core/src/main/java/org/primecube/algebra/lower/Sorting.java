package org.primecube.algebra.lower;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.primecube.algebra.bind.Measure;
import org.primecube.algebra.ir.SortKey;
import org.primecube.model.Level;
import org.primecube.script.Step;

/** What a cube's rows are sorted by: a level, or a measure, which may be live. */
record Sorting(@Nullable Level level, @Nullable Measure measure, Step.Direction direction) {
    SortKey in(CubeState cube) {
        return level != null
                ? new SortKey.ByMember(level, direction)
                : new SortKey.ByValue(cube.valueOf(requireNonNull(measure)), direction);
    }
}
