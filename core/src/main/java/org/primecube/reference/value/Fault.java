package org.primecube.reference.value;

import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.algebra.type.Type;

/** Stands for a value that could not be computed. It spreads to what is made from it, and is an error only if a result needs it. */
public record Fault(String message) {
    static Fault overflow(String measure) {
        return new Fault("'" + measure + "' needs more than " + Type.MAX_DIGITS
                + " digits. Round or scale its operands, or declare a column as double.");
    }

    public static @Nullable Object raise(@Nullable Object value) {
        if (value instanceof Fault fault) {
            throw new DataException(fault.message);
        }
        return value;
    }
}
