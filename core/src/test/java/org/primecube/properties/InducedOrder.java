package org.primecube.properties;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The order that Property 1 gives a level, worked out from the dimension table. */
record InducedOrder(DrawnTable facts, DrawnDimension dimension, DrawnLevel level) {
    /** The levels above Bottom for which the model promises it: those that share Bottom's order column and are within no other. */
    static List<InducedOrder> in(DrawnCube cube) {
        return cube.dimensions().stream()
                .filter(dimension -> dimension.origin() == DrawnDimension.Origin.TABLE)
                .flatMap(dimension -> dimension.bottom().above().stream()
                        .map(level -> new InducedOrder(cube.facts(), dimension, level)))
                .filter(order -> order.level.order() != null
                        && order.level.order().equals(order.bottom().order())
                        && order.level.within() == null
                        && order.bottom().within() == null
                        && order.members().size() > 1)
                .toList();
    }

    DrawnLevel bottom() {
        return dimension.bottom();
    }

    /** Each member's Bottom members in order. The members are in the order of their first. */
    private Map<Object, List<Object>> children() {
        Map<Object, List<Object>> children = new LinkedHashMap<>();
        for (Object key : dimension.members(bottom())) {
            dimension.table().rows().stream()
                    .filter(row -> key.equals(row.get(bottom().column())) && row.containsKey(level.column()))
                    .forEach(row -> children.computeIfAbsent(row.get(level.column()), member -> new ArrayList<>())
                            .add(key));
        }
        return children;
    }

    List<Object> members() {
        return List.copyOf(children().keySet());
    }

    List<String> withFacts(List<Object> members) {
        return members.stream()
                .filter(member -> children().get(member).stream().anyMatch(this::hasFacts))
                .map(Object::toString)
                .toList();
    }

    List<String> representativesWithFacts() {
        return children().values().stream()
                .map(keys -> keys.get(0))
                .filter(this::hasFacts)
                .map(Object::toString)
                .toList();
    }

    private boolean hasFacts(Object key) {
        return facts.rows().stream().anyMatch(fact -> key.equals(fact.get(bottom().column())));
    }
}
