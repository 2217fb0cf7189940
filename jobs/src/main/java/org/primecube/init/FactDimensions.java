package org.primecube.init;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.primecube.init.Sketch.Use;

/** Gathers fact columns that point at no table into dimensions: each has a finest column, and what that determines. */
final class FactDimensions {
    private final Profile profile;
    private final Dependencies dependencies;
    private final Forest forest;
    private final Names names;
    private final List<Field> free;

    FactDimensions(Profile profile, Names names) {
        this.profile = profile;
        this.dependencies = new Dependencies(profile, (lower, upper) -> false);
        this.forest = new Forest(profile.fields(), dependencies);
        this.names = names;
        this.free = new ArrayList<>(profile.fields());
        free.sort(Comparator.comparing((Field field) -> -forest.chain(field).size())
                .thenComparing(field -> forest.twin(field).isPresent())
                .thenComparing(field -> -profile.of(field).distinct()));
    }

    /** In the order of the columns. */
    List<Use> find() {
        List<Use> uses = new ArrayList<>();
        while (!free.isEmpty()) {
            uses.add(gather(free.remove(0)));
        }
        List<String> columns = profile.fields().stream().map(Field::name).toList();
        uses.sort(Comparator.comparing(use -> columns.indexOf(use.columns().get(0))));
        return uses;
    }

    /** A column that is a dimension by itself. It needs declaring only to be given an order. */
    static Use alone(String name, Field field) {
        return new Use(
                name,
                Orders.byName(field)
                        .map(order -> new Sketch.Level(name, field.name(), null, order))
                        .map(level -> Sketch.Dimension.ofFacts(name, new Sketch.Lattice(List.of(level), List.of())))
                        .orElse(null),
                List.of(field.name()));
    }

    private Use gather(Field bottom) {
        boolean within = forest.within(bottom).isPresent();
        List<Field> chain = forest.chain(bottom);
        List<Field> others = profile.fields().stream()
                .filter(free::contains)
                .filter(field -> within ? chain.contains(field) : follows(bottom, field))
                .toList();
        free.removeAll(others);
        Phrase own = bottom.phrase().stem().or(bottom.phrase());
        if (others.isEmpty()) {
            return alone(names.take(own.camelCase(), bottom.phrase().camelCase()), bottom);
        }
        List<Field> climbers = new ArrayList<>(others);
        if (within) {
            climbers.add(bottom);
        } else {
            climbers.removeIf(
                    field -> profile.determines(field, bottom) && field.rung().isEmpty());
        }
        Forest inside = new Forest(climbers, dependencies);
        List<Field> key = new ArrayList<>();
        for (Optional<Field> part = Optional.of(bottom); part.isPresent(); part = inside.within(part.get())) {
            key.add(part.get());
        }
        Collections.reverse(key);
        // Alone with part of its chain, Bottom may have found another place. Only what its key determines is a level.
        List<Field> levels = others.stream()
                .filter(field -> inside.chain(bottom).contains(field) || !within)
                .toList();
        others.stream().filter(field -> !levels.contains(field)).forEach(free::add);
        String name = names.take(
                bottom.rung()
                        .filter(rung -> rung.ladder() != Rung.Ladder.KIND)
                        .map(rung ->
                                rung.qualifier().then(Phrase.of(rung.ladder().name())))
                        .orElse(own)
                        .camelCase(),
                own.camelCase());
        return new Use(
                name,
                Sketch.Dimension.ofFacts(
                        name, Lattices.of(bottom, levels, inside, new Orders(profile, profile.fields(), null))),
                key.stream().map(Field::name).toList());
    }

    private boolean follows(Field bottom, Field field) {
        return dependencies.canClimb(bottom)
                && dependencies.canClimb(field)
                && profile.determines(bottom, field)
                && (forest.chain(bottom).contains(forest.twin(field).orElse(field))
                        || dependencies.belongsAbove(bottom, field));
    }
}
