package org.primecube.init;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.primecube.init.Field.Kind;

/** Makes a dimension of a table that the facts point at. */
final class TableDimension {
    /** A whole number with more values than this is a size or an amount, and no level. */
    private static final int MOST_NUMBERS = 100;

    private TableDimension() {}

    /** @param own the profile of the link's table alone */
    static Sketch.Dimension of(String name, Link link, Links links, Profile own) {
        Snowflake snowflake = new Snowflake(link.to(), Phrase.of(name), links);
        List<Field> usable =
                snowflake.fields().stream().filter(Field::canBeLevel).toList();
        Profile profile = snowflake.joins().isEmpty() ? own.meaning(usable) : new Profile(snowflake.rows(), usable);
        Field key = snowflake.field(link.key());
        Optional<Field> order = profile.fields().stream()
                .filter(field -> field.kind() == Kind.WHOLE && field.phrase().isOrdinal() && !field.equals(key))
                .filter(field -> profile.determines(field, key))
                .findFirst();
        List<Field> levels = new ArrayList<>(profile.fields().stream()
                .filter(field ->
                        !field.equals(key) && !order.equals(Optional.of(field)) && isLevel(field, key, profile))
                .toList());
        Forest forest = new Forest(
                levels.stream()
                        // A caption determines every column, and is below none of them in particular.
                        .filter(field ->
                                !profile.determines(field, key) || field.rung().isPresent())
                        .toList(),
                new Dependencies(profile, (lower, upper) -> snowflake.implies(lower, upper, profile)));
        List<Field> pointers = snowflake.joins().stream()
                .map(join -> snowflake.field(join.column()))
                .filter(pointer -> forest.twin(pointer).isPresent())
                .toList();
        levels.removeAll(pointers);
        List<String> leftOut = new ArrayList<>(snowflake.fields().stream()
                .filter(field -> !field.equals(key) && !levels.contains(field) && !pointers.contains(field))
                .filter(field -> !order.equals(Optional.of(field)))
                .map(Field::name)
                .toList());
        snowflake.hidden().forEach(column -> leftOut.add(column + " (an earlier table has that name)"));
        return new Sketch.Dimension(
                name,
                link.to(),
                snowflake.joins(),
                Lattices.of(key, levels, forest, new Orders(profile, profile.fields(), date(link, key, profile))),
                order.map(Field::name).orElse(null),
                leftOut);
    }

    /** The column of dates, where the table is one of dates, and no table of customers who all have another birthday. */
    private static @Nullable Field date(Link link, Field key, Profile profile) {
        boolean named = link.to().subject().singular().mentionsTime()
                || link.column().phrase().mentionsTime();
        return profile.fields().stream()
                .filter(field -> field.isTime() && (named || field.equals(key)) && profile.determines(field, key))
                .filter(field -> profile.of(field).rows() == profile.of(key).rows())
                .findFirst()
                .orElse(null);
    }

    private static boolean isLevel(Field field, Field key, Profile profile) {
        long values = profile.of(field).distinct();
        if (values == 0 || field.phrase().isProse() || !profile.determines(key, field)) {
            return false;
        }
        return field.kind() != Kind.WHOLE
                || field.isLabel()
                || (values <= MOST_NUMBERS && !field.phrase().isQuantity() && !profile.determines(field, key));
    }
}
