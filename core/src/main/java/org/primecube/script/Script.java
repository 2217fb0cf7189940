package org.primecube.script;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A script as it was written. */
public record Script(List<Statement> statements) {
    /** A cube of the model or a named cube, and steps. */
    public record Pipeline(Name cube, List<Step> steps) {}

    /**
     * An assignment where it has a name, and otherwise a result.
     *
     * @param text the statement as written, on one line and without comments
     */
    public record Statement(
            @Nullable Name name,
            Pipeline pipeline,
            @Nullable Write write,
            String text) {}

    /** {@code write 'path' [as format]}. The path still holds its <code>${name}</code>s. */
    public record Write(String path, @Nullable Name format, Position position) {}
}
