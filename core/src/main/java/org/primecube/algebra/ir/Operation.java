package org.primecube.algebra.ir;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An OLAP operation (Definition 10): transformations, an optional destructor, and a flag that keeps some measures.
 *
 * @param input the cells that it starts from
 * @param given the values that it takes from the operations before it, by name: computed measures and {@code flag}
 * @param named the values that its author named, in order
 * @param kept the measures that its flag keeps, by the name that the result shows
 */
public record Operation(
        String title,
        Cells input,
        Map<Value, String> given,
        Map<Value, String> named,
        @Nullable Value destructor,
        Value flag,
        Map<String, Value> kept) {
    /** The values that this operation makes, each after its operands. */
    public List<Value> transformations() {
        Set<Value> made = new LinkedHashSet<>();
        named.keySet().forEach(value -> collect(value, made));
        kept.values().forEach(value -> collect(value, made));
        if (destructor != null) {
            collect(destructor, made);
        }
        collect(flag, made);
        return List.copyOf(made);
    }

    private void collect(Value value, Set<Value> made) {
        if (!given.containsKey(value) && !made.contains(value)) {
            if (!(value.transformation() instanceof Transformation.Protected)) {
                value.transformation().operands().forEach(operand -> collect(operand, made));
            }
            made.add(value);
        }
    }
}
