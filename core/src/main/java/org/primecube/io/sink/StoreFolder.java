package org.primecube.io.sink;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.primecube.io.Locations;
import org.primecube.model.Source;

/** Where a model keeps its stored aggregates. */
public record StoreFolder(FileSystem system, Path path) {
    public static StoreFolder of(Source store, Configuration configuration) throws IOException {
        Path path = literal(store);
        FileSystem system = Locations.fileSystem(path, configuration);
        return new StoreFolder(system, system.makeQualified(path));
    }

    /** The glob that matches only this file. With globs switched off, Spark reads such files once for each other one. */
    public static String glob(Path file) {
        return Locations.escape(file.toString());
    }

    /** Whether the folder is, holds or lies in a source. */
    public boolean overlaps(Source source) throws IOException {
        return SourceGuard.overlaps(path.toString(), source, system.getConf());
    }

    private static Path literal(Source source) {
        return Locations.parse(Locations.unescape(requireNonNull(source.path())));
    }

    /** A source's path or glob, with the store's scheme where it has none. */
    public URI locate(Source source) {
        return literal(source).makeQualified(system.getUri(), path).toUri();
    }
}
