package org.primecube.properties;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A level other than All, as the generator knows it.
 *
 * @param above all the levels above it
 * @param order the column that orders its members, if their values do not
 */
record DrawnLevel(
        String dimension,
        String name,
        List<DrawnLevel> above,
        @Nullable DrawnLevel within,
        @Nullable String order) {
    /** Its column in a source, and its heading in a result. */
    String column() {
        return dimension + "_" + name;
    }

    List<DrawnLevel> andAbove() {
        return Lists.both(List.of(this), above);
    }

    /** The levels whose values name a member, coarse to fine. */
    List<DrawnLevel> path() {
        return within == null ? List.of(this) : Lists.both(within.path(), List.of(this));
    }

    @Override
    public String toString() {
        return dimension + "." + name;
    }
}
