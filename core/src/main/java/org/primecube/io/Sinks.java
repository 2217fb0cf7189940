package org.primecube.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.DefinitionException;
import org.primecube.io.Destination.Shape;
import org.primecube.model.Source;
import org.primecube.script.Script;

/** Writes results. A result replaces the one before it only when it is complete, and never replaces anything else. */
public final class Sinks {
    private final SparkSession spark;
    private final List<Source> sources;
    private final Map<String, String> parameters;
    private final Once<Configuration> configuration;

    public Sinks(SparkSession spark, List<Source> sources, Map<String, String> parameters) {
        this.spark = spark;
        this.sources = List.copyOf(sources);
        this.parameters = Map.copyOf(parameters);
        this.configuration = new Once<>(() -> spark.sessionState().newHadoopConf());
    }

    public SparkSession spark() {
        return spark;
    }

    /** Finds where a statement writes, and refuses a place that it must not. Changes nothing. */
    public Destination check(Script.Write write) {
        WritePath written = new WritePath(write, parameters);
        try {
            Path path = written.path();
            FileSystem system = Locations.fileSystem(path, configuration.get());
            Destination destination =
                    new Destination(system.makeQualified(path), written.format(), written.shape(), write.position());
            SourceGuard guard = new SourceGuard(system, destination);
            for (Source source : sources) {
                guard.check(source, configuration.get());
            }
            requireReplaceable(system, destination);
            return destination;
        } catch (IOException | IllegalArgumentException e) {
            throw new DefinitionException(
                    write.position().describe("cannot write '" + write.path() + "': " + e.getMessage()), e);
        }
    }

    /** The order of the rows is kept: within a file, and from part to part. */
    public long write(Dataset<Row> given, Destination destination) {
        Counted counted = Counted.of(given);
        Dataset<Row> rows = counted.rows();
        try {
            FileSystem system = Locations.fileSystem(destination.path(), configuration.get());
            try (Staging staging = Staging.begin(system, destination.path())) {
                Parts parts = new Parts(system, staging.output());
                Path result = staging.output();
                if (destination.shape() == Shape.FILE) {
                    result = parts.write(rows.coalesce(1), destination.format()).get(0);
                } else {
                    parts.write(rows, destination.format());
                    Manifest.write(system, result);
                }
                // Files may have come since the check, from an earlier statement too.
                requireReplaceable(system, destination);
                staging.publish(result);
                return counted.count();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write '" + destination + "': " + e.getMessage(), e);
        }
    }

    private static void requireReplaceable(FileSystem system, Destination destination) throws IOException {
        Optional<FileStatus> present = SourceFiles.status(system, destination.path());
        if (present.isEmpty()) {
            requireFolderAbove(system, destination);
        } else if (destination.shape() == Shape.FILE) {
            if (present.get().isDirectory()) {
                throw destination.refusal("it is a folder, and a path with an extension is one file. Choose another.");
            }
        } else if (!present.get().isDirectory()) {
            throw destination.refusal("it is a file, and a path with no extension is a folder. Choose another.");
        } else {
            Optional<String> stranger = Manifest.stranger(system, destination.path());
            if (stranger.isPresent()) {
                throw destination.refusal("the folder holds '" + stranger.get()
                        + "', which Primecube did not write there. Move that away, or choose another folder.");
            }
        }
    }

    private static void requireFolderAbove(FileSystem system, Destination destination) throws IOException {
        Path above = destination.path().getParent();
        while (above != null && !system.exists(above)) {
            above = above.getParent();
        }
        if (above != null && !system.getFileStatus(above).isDirectory()) {
            throw destination.refusal("'" + Locations.display(above) + "' is a file. Choose another path.");
        }
    }
}
