package org.primecube.io.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.primecube.io.Locations;

/**
 * The list, in a result's folder and in each of its partitions, of the files that we put there. Only they may be deleted when it is
 * replaced. The first line is the layout, {@code /parquet/Time_Year}, which no file's name can be.
 */
final class Manifest {
    private static final String NAME = "_PRIMECUBE";

    private Manifest() {}

    static void write(FileSystem system, Path folder, Layout layout) throws IOException {
        String text = Stream.concat(
                        Stream.of(line(layout)),
                        Arrays.stream(system.listStatus(folder))
                                .filter(FileStatus::isFile)
                                .map(file -> file.getPath().getName())
                                .sorted())
                .collect(joining("\n", "", "\n"));
        try (OutputStream output = system.create(Locations.child(folder, NAME))) {
            output.write(text.getBytes(UTF_8));
        }
    }

    static boolean isIn(FileSystem system, Path folder) throws IOException {
        return system.exists(Locations.child(folder, NAME));
    }

    static boolean hasLayout(FileSystem system, Path folder, Layout layout) throws IOException {
        return lines(system, folder).contains(line(layout));
    }

    /** The path within the folder of something that we did not write. */
    static Optional<String> stranger(FileSystem system, Path folder) throws IOException {
        boolean partitioned = lines(system, folder).stream().anyMatch(line -> line.lastIndexOf('/') > 0);
        return stranger(system, folder, name -> partitioned && name.contains("="));
    }

    private static Optional<String> stranger(FileSystem system, Path folder, Predicate<String> isPartition)
            throws IOException {
        Set<String> ours = Set.copyOf(lines(system, folder));
        FileStatus[] present = system.listStatus(folder);
        Arrays.sort(present);
        for (FileStatus child : present) {
            String name = child.getPath().getName();
            if (child.isDirectory() && isPartition.test(name)) {
                Optional<String> within = stranger(system, child.getPath(), isPartition);
                if (within.isPresent()) {
                    return Optional.of(name + "/" + within.get());
                }
            } else if (!name.equals(NAME) && !ours.contains(name)) {
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    private static String line(Layout layout) {
        return Stream.concat(
                        Stream.of(layout.format().extension()),
                        layout.partitions().stream().map(ExternalCatalogUtils::escapePathName))
                .collect(joining("/", "/", ""));
    }

    private static List<String> lines(FileSystem system, Path folder) throws IOException {
        try (InputStream input = system.open(Locations.child(folder, NAME))) {
            return new String(input.readAllBytes(), UTF_8).lines().toList();
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }
}
