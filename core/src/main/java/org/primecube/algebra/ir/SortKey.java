package org.primecube.algebra.ir;

import org.primecube.model.Level;
import org.primecube.script.Step;

/** A key that rows are sorted by. Nulls, and members whose value is null, come last in either direction. */
public sealed interface SortKey {
    Step.Direction direction();

    record ByValue(Value value, Step.Direction direction) implements SortKey {}

    /** Sorts by a level. Ascending is member order. */
    record ByMember(Level level, Step.Direction direction) implements SortKey {}
}
