package org.primecube.algebra.function;

import java.util.List;
import java.util.stream.Stream;

/** What a function takes at one place of a call. */
public sealed interface Parameter {
    String name();

    /** Any expression. */
    record Value(String name) implements Parameter {}

    /** A constant whole number, which a call may leave out to get {@code otherwise}. It comes after the values. */
    record Whole(String name, int least, int most, int otherwise) implements Parameter {}

    /** A constant from 0 to 1, as an aggregate's second parameter. */
    record Fraction(String name) implements Parameter {}

    /** The parameters of a function of these expressions. */
    static List<Parameter> values(String... names) {
        return Stream.of(names).<Parameter>map(Value::new).toList();
    }
}
