package org.primecube.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.primecube.script.Name;

/** Reads a source in its short or long form. The path stays as written. */
final class SourceReader {
    private SourceReader() {}

    /** A source that has no cube or dimension to be named after. */
    static Source namedByPath(YamlValue value) {
        return read(path(value).text(), value);
    }

    static Source read(String name, YamlValue value) {
        Name path = path(value);
        if (!value.isMapping()) {
            return new Source(name, path.text(), null, Map.of(), Map.of(), path.position());
        }
        YamlValue.Fields fields = fields(value);
        Map<String, String> options = new LinkedHashMap<>();
        for (YamlValue.Entry option : fields.entries("options", "option")) {
            options.put(option.key().text(), option.value().text("the option's value"));
        }
        Map<Name, Name> types = new LinkedHashMap<>();
        for (YamlValue.Entry column : fields.entries("types", "column")) {
            types.put(column.key(), column.value().name("a type"));
        }
        return new Source(
                name,
                path.text(),
                fields.name("format", "a format"),
                Collections.unmodifiableMap(options),
                Collections.unmodifiableMap(types),
                path.position());
    }

    private static Name path(YamlValue value) {
        return (value.isMapping() ? fields(value).required("path") : value).name("a path");
    }

    private static YamlValue.Fields fields(YamlValue value) {
        return value.fields("path", "format", "options", "types");
    }
}
