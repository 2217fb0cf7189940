package org.primecube.spark.dimension;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.algebra.ir.Literals;
import org.primecube.model.Level;

/**
 * The errors for a level that is not sound (Definition 5). It holds only names, so that a task can raise them.
 *
 * @param path the level and all above it, each by its full name and by its own
 */
public record SoundnessErrors(String dimension, boolean isKey, List<String> path, List<String> names)
        implements Serializable {
    public static SoundnessErrors of(Level level) {
        return new SoundnessErrors(
                level.dimension().toString(),
                level.isBottom() && level.dimension().hasTable(),
                level.andAbove().stream().map(Level::toString).toList(),
                level.andAbove().stream().map(Level::name).toList());
    }

    static DataException twoParents(
            Level level, @Nullable Object member, Level parent, @Nullable Object first, @Nullable Object second) {
        return of(level).twoParents(member, level.andAbove().indexOf(parent), first, second);
    }

    /** The error for two paths of one member, which differ. */
    public DataException twoPaths(List<@Nullable Object> first, List<@Nullable Object> second) {
        int place = IntStream.range(0, first.size())
                .filter(index -> !Objects.equals(first.get(index), second.get(index)))
                .findFirst()
                .orElseThrow();
        return twoParents(first.get(0), place, first.get(place), second.get(place));
    }

    private DataException twoParents(
            @Nullable Object member, int place, @Nullable Object first, @Nullable Object second) {
        String parents = Literals.print(first) + " and " + Literals.print(second);
        String start = "the dimension " + dimension + " is not sound: ";
        String name = names.get(place);
        if (isKey) {
            return new DataException(start + "the key " + Literals.print(member) + " of " + path.get(0)
                    + " is on two rows that differ in " + path.get(place) + ": " + parents
                    + ". Mend the table or one joined to it; or, if the key is unique only inside " + name
                    + ", declare it `within: " + name + "`.");
        }
        return new DataException(start + "the member " + Literals.print(member) + " of " + path.get(0)
                + " has two parents in " + path.get(place) + ": " + parents
                + ". If these are two members with one name, declare the level `within: " + name
                + "`. Otherwise mend the data, or take " + name + " out of this hierarchy.");
    }
}
