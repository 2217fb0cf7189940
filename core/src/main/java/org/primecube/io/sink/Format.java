package org.primecube.io.sink;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.primecube.script.Name;

/** The formats of results. */
enum Format {
    PARQUET("parquet"),
    ORC("orc"),
    CSV("csv"),
    /** CSV with every text as it is, even one that a spreadsheet would take for a formula. */
    RAWCSV("csv"),
    JSON("json", "jsonl", "ndjson"),
    ARROW("arrow", "feather"),
    XLSX("xlsx"),
    HTML("html", "htm");

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> extensions;

    Format(String... extensions) {
        this.extensions = List.of(extensions);
    }

    static Format named(Name name) {
        return Arrays.stream(values())
                .filter(format -> name.is(format.name()))
                .findFirst()
                .or(() -> ofExtension(name.text()))
                .orElseThrow(() -> name.unknown("format", names()));
    }

    static Optional<Format> ofExtension(String extension) {
        return Arrays.stream(values())
                .filter(format -> format.extensions.contains(Name.fold(extension)))
                .findFirst();
    }

    /** An extension starts with a letter, so {@code 2024.01} and {@code v1.2} have none. */
    static Optional<String> extensionOf(String fileName) {
        int dot = fileName.lastIndexOf('.');
        return Optional.of(fileName.substring(dot + 1)).filter(end -> dot > 0 && end.matches("[a-zA-Z][a-zA-Z0-9]*"));
    }

    static List<String> names() {
        return Arrays.stream(values()).map(format -> Name.fold(format.name())).toList();
    }

    String extension() {
        return extensions.get(0);
    }

    /** Whether Spark's writer is used. Its writers of text would use exponents and the session's zone, and drop nulls. */
    boolean isWrittenBySpark() {
        return this == PARQUET || this == ORC;
    }
}
