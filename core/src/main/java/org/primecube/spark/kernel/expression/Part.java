package org.primecube.spark.kernel.expression;

import java.io.Serializable;
import org.primecube.spark.kernel.vector.Coding;

/** A formula, and how its codes stand for values: one column of a key, or an aggregate's argument. */
public record Part(Formula formula, Coding coding) implements Serializable {
    public static Part of(Formula.Input input) {
        return new Part(input, input.coding());
    }
}
