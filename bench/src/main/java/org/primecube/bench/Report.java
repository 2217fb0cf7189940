package org.primecube.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints a line for each query as it ends: the seconds of each contender, and then those of each peer over Primecube's. */
final class Report {
    private final List<String> names;
    private final List<double[]> compared = new ArrayList<>();

    /** Prints the heading. Primecube's name is the first. */
    Report(String title, List<String> names) {
        this.names = names;
        print(title, names.stream(), names.stream().skip(1).map(peer -> peer + " / ours"));
    }

    /** A query that only Primecube ran may have fewer seconds than there are names. One with no SQL is no part of the mean. */
    void add(Query query, double[] seconds) {
        print(query.name(), seconds);
        if (!query.sql().isEmpty()) {
            compared.add(seconds);
        }
    }

    void end() {
        if (!compared.isEmpty()) {
            print(
                    "geometric mean",
                    IntStream.range(0, names.size()).mapToDouble(this::mean).toArray());
        }
    }

    private double mean(int contender) {
        return Math.exp(compared.stream()
                .mapToDouble(seconds -> Math.log(seconds[contender]))
                .average()
                .orElseThrow());
    }

    private static void print(String title, double[] seconds) {
        print(
                title,
                IntStream.range(0, seconds.length).mapToObj(contender -> text(seconds[contender])),
                IntStream.range(1, seconds.length).mapToObj(peer -> text(seconds[peer] / seconds[0])));
    }

    private static void print(String title, Stream<String> seconds, Stream<String> ratios) {
        StringBuilder line = new StringBuilder(String.format("%-44s", title));
        seconds.forEach(cell -> line.append(String.format(" %10s", cell)));
        ratios.forEach(cell -> line.append(String.format(" %17s", cell)));
        System.out.println(line);
    }

    private static String text(double number) {
        return String.format(Locale.ROOT, "%.2f", number);
    }
}
