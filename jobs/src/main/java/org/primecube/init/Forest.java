package org.primecube.init;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Gives each column at most one parent. It is sound whatever parents are chosen: a column either determines its parent and all above that,
 * or is {@code within} its parent, which makes the parent part of its members.
 */
final class Forest {
    /** Of columns that are one thing, the name stands in the hierarchy, and not the code. */
    private static final Comparator<Field> MOST_TELLING = Comparator.comparing(
                    (Field field) -> field.kind() != Field.Kind.TEXT)
            .thenComparing(field -> field.phrase().isKey())
            .thenComparing(field -> field.rung().isEmpty())
            .thenComparing(field -> !field.phrase().isCaption());

    private final Dependencies dependencies;
    private final List<Field> climbers = new ArrayList<>();
    private final Map<Field, Field> twins = new HashMap<>();
    private final Map<Field, Field> parents = new HashMap<>();
    private final Set<Field> visited = new HashSet<>();
    private final Set<Field> placed = new HashSet<>();

    Forest(List<Field> fields, Dependencies dependencies) {
        this.dependencies = dependencies;
        fields.stream()
                .filter(dependencies::canClimb)
                .sorted(MOST_TELLING)
                .forEach(field -> climbers.stream()
                        .filter(other -> dependencies.areOne(field, other))
                        .findFirst()
                        .ifPresentOrElse(twin -> twins.put(field, twin), () -> climbers.add(field)));
        climbers.forEach(this::place);
    }

    /** A parent is placed before its child, so there is no cycle, and the chain above it is final. */
    private void place(Field field) {
        if (!visited.add(field)) {
            return;
        }
        List<Field> candidates = climbers.stream()
                .filter(upper -> !upper.equals(field) && dependencies.belongsAbove(field, upper))
                .toList();
        candidates.forEach(this::place);
        candidates.stream()
                .filter(placed::contains)
                .max(Comparator.comparing((Field upper) -> chain(upper).size())
                        .thenComparing(upper -> dependencies.areOnOneLadder(field, upper))
                        .thenComparing(upper -> dependencies.profile().of(upper).distinct()))
                .ifPresent(parent -> parents.put(field, parent));
        placed.add(field);
    }

    /** The column and all above it, fine to coarse. */
    List<Field> chain(Field field) {
        List<Field> chain = new ArrayList<>();
        for (Field next = field; next != null; next = parents.get(next)) {
            chain.add(next);
        }
        return chain;
    }

    /** The parent that its values are unique in, where they are not unique altogether. */
    Optional<Field> within(Field field) {
        // From July to June each month has one year, and yet January would sort before July.
        boolean inYears = field.recurs()
                && chain(field).stream()
                        .anyMatch(upper -> upper.rung().filter(Rung::isYear).isPresent()
                                && dependencies.profile().of(upper).distinct() > 1);
        return !inYears
                        && chain(field).stream()
                                .allMatch(upper -> dependencies.profile().determines(field, upper))
                ? Optional.empty()
                : Optional.ofNullable(parents.get(field));
    }

    boolean isParent(Field field) {
        return parents.containsValue(field);
    }

    /** The column that stands for this one in the hierarchies. */
    Optional<Field> twin(Field field) {
        return Optional.ofNullable(twins.get(field));
    }
}
