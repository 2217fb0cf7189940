package org.primecube.io;

import org.apache.hadoop.fs.Path;
import org.primecube.DefinitionException;
import org.primecube.script.Position;

/** Where a result goes, as {@link Sinks#check} found it. */
public final class Destination {
    enum Shape {
        FILE,
        FOLDER
    }

    private final Path path;
    private final Format format;
    private final Shape shape;
    private final Position position;

    Destination(Path path, Format format, Shape shape, Position position) {
        this.path = path;
        this.format = format;
        this.shape = shape;
        this.position = position;
    }

    /** Whether the rows must come in member order. */
    public boolean isText() {
        return format == Format.CSV;
    }

    Path path() {
        return path;
    }

    Format format() {
        return format;
    }

    Shape shape() {
        return shape;
    }

    DefinitionException refusal(String reason) {
        return position.error("cannot write '" + this + "': " + reason);
    }

    @Override
    public String toString() {
        return Locations.display(path);
    }
}
