package org.primecube.init;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.primecube.init.Sketch.Lattice;
import org.primecube.init.Sketch.Level;

/** Names a dimension's columns as levels, and lists its hierarchies. */
final class Lattices {
    private Lattices() {}

    /** Bottom must determine all the others, unless the forest has it within them. */
    static Lattice of(Field bottom, List<Field> others, Forest forest, Orders orders) {
        List<List<Field>> chains = Stream.concat(Stream.of(bottom), others.stream())
                .filter(field -> !forest.isParent(field))
                .map(forest::chain)
                .filter(chain -> chain.size() > 1)
                .sorted(Comparator.comparing(chain -> -chain.size()))
                .toList();
        Set<Field> fields = new LinkedHashSet<>(List.of(bottom));
        chains.forEach(fields::addAll);
        fields.addAll(others);
        Names free = new Names();
        Map<Field, String> names = new LinkedHashMap<>();
        for (Field field : fields) {
            Phrase phrase = field.phrase().without(Set.of("the")).or(field.phrase());
            boolean shorten = phrase.isCaption()
                    || (phrase.isSurrogate()
                            && !field.equals(bottom)
                            && forest.twin(field).isEmpty());
            names.put(field, free.take((shorten ? phrase.stem().or(phrase) : phrase).camelCase(), phrase.camelCase()));
        }
        List<Level> levels = new ArrayList<>();
        names.forEach((field, name) -> levels.add(new Level(
                name,
                field.name(),
                forest.within(field).map(names::get).orElse(null),
                (field.equals(bottom) ? orders.ofBottom(field, forest) : orders.of(field, forest)).orElse(null))));
        return new Lattice(
                levels,
                chains.stream()
                        .map(chain -> Stream.concat(Stream.of(bottom), chain.stream())
                                .distinct()
                                .map(field -> requireNonNull(names.get(field)))
                                .toList())
                        .toList());
    }
}
