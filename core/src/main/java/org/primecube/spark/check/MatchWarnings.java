package org.primecube.spark.check;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.primecube.algebra.ir.LevelPredicate;
import org.primecube.algebra.ir.Literals;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.script.Nearest;

/** Words the warnings about facts that match no member, and about a script's values that match none. Both engines use them. */
public final class MatchWarnings {
    static final int MOST_REPORTED = 10;

    private MatchWarnings() {}

    private static String columns(CubeSchema cube, Dimension dimension) {
        return cube.key(dimension).stream()
                .map(column -> "'" + column.text() + "'")
                .collect(joining(", "));
    }

    static String noKeyMatches(CubeSchema cube, Dimension dimension) {
        return "no key in " + columns(cube, dimension) + " of " + cube.name() + " is in the table of " + dimension
                + ", so every fact is null above " + dimension.bottom()
                + ". Is it the right column, and are the keys spelt alike?";
    }

    /** The warning of orphans, whose {@code count} is a number that may follow "at least". */
    public static String orphans(CubeSchema cube, Dimension dimension, String count, String example) {
        boolean one = count.matches("(.* )?1");
        return count + (one ? " fact of " : " facts of ") + cube.name() + (one ? " has" : " have") + " a key in "
                + columns(cube, dimension) + " that is not in the table of " + dimension + ", such as " + example
                + ". Such facts are null above " + dimension.bottom()
                + ", and a dice for members leaves them out. `primecube check` lists the keys.";
    }

    /** A message for each of a test's values that is unknown, with the nearest of the known ones. */
    public static List<String> unknownMembers(
            LevelPredicate test, Predicate<Object> unknown, String where, Supplier<List<String>> known) {
        return IntStream.range(0, test.values().size())
                .filter(place -> unknown.test(test.values().get(place)))
                .limit(MOST_REPORTED)
                .mapToObj(place -> test.positions()
                        .get(place)
                        .describe(test.level() + " has no member "
                                + Literals.print(test.values().get(place)) + where + "."
                                + Nearest.suggest(test.values().get(place).toString(), known.get())))
                .toList();
    }
}
