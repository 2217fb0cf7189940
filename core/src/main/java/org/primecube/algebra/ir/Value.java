package org.primecube.algebra.ir;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Type;

/**
 * A measure in the paper's sense: something that every surviving cell has. Identity is equality, so a long program stays a small graph.
 */
public final class Value {
    /**
     * The prime labels that a value carries.
     *
     * @param own the labelings of the value's own cell
     * @param summed the labelings that it has been summed over
     * @param pure whether it is a product of labels and nothing else
     */
    public record Labels(List<Labeling> own, List<Labeling> summed, boolean pure) {
        static final Labels NONE = new Labels(List.of(), List.of(), false);

        public boolean isEmpty() {
            return own.isEmpty() && summed.isEmpty();
        }

        List<Labeling> all() {
            return Stream.concat(own.stream(), summed.stream()).toList();
        }

        boolean matches(Labels other) {
            return Set.copyOf(own).equals(Set.copyOf(other.own))
                    && Set.copyOf(summed).equals(Set.copyOf(other.summed));
        }
    }

    private final Transformation transformation;
    private final Type type;
    private final Labels labels;
    private final String name;
    private final int depth;

    Value(Transformation transformation, Type type, Labels labels, String name) {
        this.transformation = transformation;
        this.type = type;
        this.labels = labels;
        this.name = name;
        this.depth = 1
                + transformation.operands().stream()
                        .mapToInt(operand -> operand.depth)
                        .max()
                        .orElse(0);
    }

    /** The length of the longest chain of transformations that leads to it. */
    int depth() {
        return depth;
    }

    public Transformation transformation() {
        return transformation;
    }

    /** For a labelled value, the type of its coefficients. */
    public Type type() {
        return type;
    }

    public Labels labels() {
        return labels;
    }

    /** The measure that this is, or is part of, for messages. */
    public String name() {
        return name;
    }

    /** The value in every cell, if it is a constant other than null. */
    public @Nullable Object constant() {
        return transformation instanceof Transformation.Constant constant ? constant.value() : null;
    }

    public boolean isTrue() {
        return Objects.equals(constant(), true);
    }
}
