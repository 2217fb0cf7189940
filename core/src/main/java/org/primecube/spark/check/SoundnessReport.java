package org.primecube.spark.check;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Literals;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.spark.source.LevelRows;

/**
 * Finds every member with two parents, where a run stops at the first. A fault shows at the level where it lies, and not at those below.
 *
 * @param rows has the columns that {@link org.primecube.spark.dimension.LevelPaths#valueName} names
 */
record SoundnessReport(Dimension dimension, Dataset<Row> rows, int mostExamples) {
    List<Finding> findings() {
        return dimension.levels().stream()
                .filter(level -> !level.parents().isEmpty())
                .flatMap(level -> check(level).stream())
                .toList();
    }

    private Optional<Finding> check(Level level) {
        boolean key = level.isBottom() && dimension.hasTable();
        // The parents' identities come first, so the least and the greatest differ in them if any two do.
        Column path = struct(
                row(level.parents().stream().map(SoundnessReport::identity)).as("parents"),
                row(level.andAbove().stream().map(SoundnessReport::value)).as("values"));
        Dataset<Row> faults = rows.where(value(level).isNotNull())
                .groupBy((key ? row(level.path().stream().map(SoundnessReport::value)) : identity(level)).as("member"))
                .agg(min(path).as("least"), max(path).as("greatest"))
                .where(col("least.parents").notEqual(col("greatest.parents")));
        List<Row> first = faults.orderBy("member")
                .select("least.values", "greatest.values")
                .takeAsList(mostExamples + 1);
        if (first.isEmpty()) {
            return Optional.empty();
        }
        long count = first.size() > mostExamples ? faults.count() : first.size();
        Level parent = level.andAbove().get(difference(level, first.get(0)));
        String message = key
                ? Finding.plural(count, "key", "keys") + " of " + level + (count == 1 ? " is" : " are each")
                        + " on rows that differ. Mend the table or one joined to it; or, if a key is unique only inside "
                        + parent.name() + ", declare it `within: " + parent.name() + "`."
                : Finding.plural(count, "member", "members") + " of " + level + (count == 1 ? " has" : " have")
                        + " two parents. If these are different members with one name, declare the level `within: "
                        + parent.name() + "`. Otherwise mend the data.";
        return Optional.of(new Finding(
                key ? Finding.Kind.REPEATED_KEY : Finding.Kind.TWO_PARENTS,
                null,
                level.toString(),
                count,
                message,
                first.stream()
                        .limit(mostExamples)
                        .map(fault -> example(level, fault))
                        .toList()));
    }

    private static Finding.Example example(Level level, Row fault) {
        List<Level> levels = level.andAbove();
        List<@Nullable Object> member = new ArrayList<>();
        level.path().forEach(part -> member.add(fault.getStruct(0).get(levels.indexOf(part))));
        int place = difference(level, fault);
        return new Finding.Example(
                member,
                levels.get(place) + " is " + Literals.print(fault.getStruct(0).get(place)) + " and "
                        + Literals.print(fault.getStruct(1).get(place)));
    }

    /** Says how two parents differ. They may have one value, and differ only further up. */
    private static int difference(Level level, Row fault) {
        return IntStream.range(0, level.andAbove().size())
                .filter(place -> !Objects.equals(
                        fault.getStruct(0).get(place), fault.getStruct(1).get(place)))
                .findFirst()
                .orElseThrow();
    }

    /** A member is its value and those of the levels that it is within. A null one is told apart by all that is above it. */
    private static Column identity(Level level) {
        return row(level.path().stream()
                .flatMap(part -> Stream.of(
                        value(part),
                        when(value(part).isNull(), row(part.andAbove().stream().map(SoundnessReport::value))))));
    }

    private static Column value(Level level) {
        return col(LevelRows.valueName(level));
    }

    private static Column row(Stream<Column> fields) {
        List<Column> all = fields.toList();
        return struct(IntStream.range(0, all.size())
                .mapToObj(place -> all.get(place).as("f" + place))
                .toArray(Column[]::new));
    }
}
