package org.primecube.io.sink;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.primecube.io.Locations;
import org.primecube.io.sink.Destination.Shape;
import org.primecube.script.Name;
import org.primecube.script.Script;

/** Parses the path of a {@code write}. A parameter is part of one name, and cannot add a folder or an extension. */
record WritePath(Script.Write write, Map<String, String> parameters) {
    private static final Pattern PARAMETER = Pattern.compile("\\$\\{([^}]*)}");

    /** Extensions that promise a format which we do not write. Parquet under such a name would mislead its reader. */
    private static final Set<String> FOREIGN =
            Set.of("xls", "ods", "tsv", "txt", "xml", "avro", "pdf", "gz", "zip", "yaml", "yml", "cube");

    Path path() {
        if (write.path().isBlank()) {
            throw write.position().error("the path is empty. Name a file or a folder.");
        }
        String filled =
                PARAMETER.matcher(write.path()).replaceAll(use -> Matcher.quoteReplacement(value(use.group(1))));
        return Locations.isUri(write.path()) ? new Path(filled) : new Path(null, null, filled);
    }

    /** The path as it would be whatever its parameters' values, so that {@code out/${city}} is a folder for St.Louis too. */
    Shape shape() {
        String outline = PARAMETER.matcher(write.path()).replaceAll("x");
        return Format.extensionOf(outline.substring(outline.lastIndexOf('/') + 1))
                        .isPresent()
                ? Shape.FILE
                : Shape.FOLDER;
    }

    Format format() {
        Name declared = write.format();
        if (declared != null) {
            return Format.named(declared);
        }
        if (shape() == Shape.FOLDER) {
            return Format.PARQUET;
        }
        String name = path().getName();
        Optional<String> foreign = Format.extensionOf(name).map(Name::fold).filter(FOREIGN::contains);
        if (foreign.isPresent()) {
            throw write.position()
                    .error("cannot write a ." + foreign.get()
                            + " file. Choose another extension, or add `as` and one of "
                            + String.join(", ", Format.names()) + ".");
        }
        return Format.extensionOf(name).flatMap(Format::ofExtension).orElse(Format.PARQUET);
    }

    private String value(String written) {
        Name name = new Name(written, write.position());
        String value = Optional.ofNullable(parameters.get(written))
                .or(() -> parameters.keySet().stream()
                        .filter(name::is)
                        .findFirst()
                        .map(parameters::get))
                .orElseThrow(() -> write.position()
                        .error("the parameter '" + written + "' has no value. Give it one with --param " + written
                                + "=VALUE."));
        if (value.matches("\\.{0,2}") || value.chars().anyMatch(c -> c == '/' || c == '\\' || c < ' ')) {
            throw write.position()
                    .error("the parameter '" + written + "' is '" + value
                            + "', but in a path it must be part of one name: not empty, . or .., and with no slash.");
        }
        return value;
    }
}
