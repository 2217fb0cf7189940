package org.primecube.properties;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

final class Lists {
    private Lists() {}

    static <T> List<T> both(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static <T> List<T> without(List<T> items, List<T> dropped) {
        return where(items, item -> !dropped.contains(item));
    }

    static <T> List<T> where(List<T> items, Predicate<T> test) {
        return items.stream().filter(test).toList();
    }

    static <T> String commas(List<T> items, Function<T, String> text) {
        return items.stream().map(text).collect(joining(", "));
    }
}
