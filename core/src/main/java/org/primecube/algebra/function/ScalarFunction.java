package org.primecube.algebra.function;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Type;

/**
 * A function of values in one row. It is null where an argument is, so neither {@link #evaluate} nor {@link #reference} sees a null. Text is a
 * {@code String} and a date a {@code LocalDate} in both.
 */
public non-sealed interface ScalarFunction extends Definition, LocalFunction {
    /** An argument as it is known before any row is read. {@code constant} is null unless the argument is one. */
    record Argument(Type type, @Nullable Object constant) {}

    /** The type of the result, or none where the arguments do not suit. */
    Optional<Type> type(List<Argument> arguments);

    /** The Spark engine's value. A number is in one of the forms of {@link org.primecube.algebra.type.Numbers}. */
    @Nullable
    Object evaluate(List<Object> arguments);

    /** The reference engine's value. A number is in one of the forms of {@link org.primecube.algebra.type.Scalars}. It checks {@link #evaluate}, so they share no code. */
    @Nullable
    Object reference(List<Object> arguments);

    /** The name of a function of Spark SQL that always gives the same value, whatever the ANSI setting. It is quicker than {@link #evaluate}. */
    default Optional<String> sparkName() {
        return Optional.empty();
    }

    @Override
    default String symbol() {
        return name();
    }
}
