package org.primecube.spark.dimension;

import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.algebra.ir.Literals;
import org.primecube.model.Level;

/** The errors for a dimension that is not sound (Definition 5). */
final class SoundnessErrors {
    private SoundnessErrors() {}

    static DataException twoParents(
            Level level, @Nullable Object member, Level parent, @Nullable Object first, @Nullable Object second) {
        String parents = Literals.print(first) + " and " + Literals.print(second);
        String dimension = "the dimension " + level.dimension() + " is not sound: ";
        if (level.isBottom() && level.dimension().hasTable()) {
            return new DataException(dimension + "the key " + Literals.print(member) + " of " + level
                    + " is on two rows that differ in " + parent + ": " + parents
                    + ". Mend the table or one joined to it; or, if the key is unique only inside " + parent.name()
                    + ", declare it `within: " + parent.name() + "`.");
        }
        return new DataException(dimension + "the member " + Literals.print(member) + " of " + level
                + " has two parents in " + parent + ": " + parents
                + ". If these are two members with one name, declare the level `within: " + parent.name()
                + "`. Otherwise mend the data, or take "
                + parent.name() + " out of this hierarchy.");
    }
}
