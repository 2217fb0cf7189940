package org.primecube.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.primecube.script.Name;

/** The formats of sources and results. Each is named as its extension is. */
enum Format {
    PARQUET,
    CSV;

    static Format named(Name name) {
        return find(name.text()).orElseThrow(() -> name.unknown("format", extensions()));
    }

    static Optional<Format> ofFile(String fileName) {
        return extensionOf(fileName).flatMap(Format::find);
    }

    /** An extension starts with a letter, so {@code 2024.01} and {@code v1.2} have none. */
    static Optional<String> extensionOf(String fileName) {
        int dot = fileName.lastIndexOf('.');
        return Optional.of(fileName.substring(dot + 1)).filter(end -> dot > 0 && end.matches("[a-zA-Z][a-zA-Z0-9]*"));
    }

    static List<String> extensions() {
        return Arrays.stream(values()).map(Format::extension).toList();
    }

    String extension() {
        return Name.fold(name());
    }

    private static Optional<Format> find(String name) {
        return Arrays.stream(values())
                .filter(format -> format.extension().equals(Name.fold(name)))
                .findFirst();
    }
}
