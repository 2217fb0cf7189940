package org.primecube.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.primecube.script.Name;

/** The formats of a source's files. */
enum SourceFormat {
    PARQUET,
    CSV;

    static SourceFormat named(Name name) {
        return find(name.text()).orElseThrow(() -> name.unknown("format", extensions()));
    }

    static Optional<SourceFormat> ofFile(String fileName) {
        return find(fileName.substring(fileName.lastIndexOf('.') + 1));
    }

    static List<String> extensions() {
        return Arrays.stream(values()).map(format -> Name.fold(format.name())).toList();
    }

    private static Optional<SourceFormat> find(String name) {
        return Arrays.stream(values())
                .filter(format -> format.name().equalsIgnoreCase(name))
                .findFirst();
    }
}
