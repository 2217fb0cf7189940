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

    /**
     * Where and how a result is written.
     *
     * @param path the path, which still holds its <code>${name}</code>s, or the table's name as one text
     * @param table the parts of the table's name; empty for a path
     * @param replaceAll whether the partitions that the result lacks are removed
     */
    public record Write(
            String path,
            List<Name> table,
            @Nullable Name format,
            List<Syntax.Reference> partitions,
            boolean replaceAll,
            Position position) {
        public Write(String path, @Nullable Name format, Position position) {
            this(path, List.of(), format, List.of(), false, position);
        }
    }
}
