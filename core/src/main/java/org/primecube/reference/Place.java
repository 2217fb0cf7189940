package org.primecube.reference;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.primecube.model.Dimension;
import org.primecube.model.Level;

/** Where a value is asked for: in a cell or, inside an aggregate, in a fact. Identity is equality. */
abstract sealed class Place {
    private final Map<Dimension, Member> bottom;

    private Place(Map<Dimension, Member> bottom) {
        this.bottom = bottom;
    }

    final Member member(Level level) {
        return requireNonNull(bottom.get(level.dimension())).at(level);
    }

    final List<Member> members(List<Dimension> dimensions) {
        return dimensions.stream().map(dimension -> member(dimension.bottom())).toList();
    }

    /** By the members of these levels, left to right. */
    static Comparator<Place> order(List<Level> levels) {
        return (left, right) -> {
            for (Level level : levels) {
                int sign = Member.ORDER.compare(left.member(level), right.member(level));
                if (sign != 0) {
                    return sign;
                }
            }
            return 0;
        };
    }

    /** A row of a fact table. It keeps its members in the dimensions that are sliced, since a model measure may test them. */
    static final class Fact extends Place {
        private final List<String> columns;
        private final List<@Nullable Object> values;

        Fact(Map<Dimension, Member> bottom, List<String> columns, List<@Nullable Object> values) {
            super(bottom);
            this.columns = columns;
            this.values = values;
        }

        @Nullable
        Object value(String column) {
            return Scalars.of(values.get(columns.indexOf(column)));
        }
    }

    /** A cell that is not empty (Definition 2), with its facts. */
    static final class Cell extends Place {
        private final List<Fact> facts;

        Cell(List<Dimension> dimensions, List<Fact> facts) {
            super(dimensions.stream()
                    .collect(Collectors.toMap(
                            dimension -> dimension, dimension -> facts.get(0).member(dimension.bottom()))));
            this.facts = facts;
        }

        List<Fact> facts() {
            return facts;
        }
    }
}
