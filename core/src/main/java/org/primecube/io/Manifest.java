package org.primecube.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The list, in a result's folder, of the files that we put there. Only they may be deleted when it is replaced. */
final class Manifest {
    private static final String NAME = "_PRIMECUBE";

    private Manifest() {}

    static void write(FileSystem system, Path folder) throws IOException {
        String names = String.join("\n", names(system, folder)) + "\n";
        try (OutputStream output = system.create(Locations.child(folder, NAME))) {
            output.write(names.getBytes(UTF_8));
        }
    }

    /** The name of something in the folder that we did not write. */
    static Optional<String> stranger(FileSystem system, Path folder) throws IOException {
        List<String> present = names(system, folder);
        Set<String> ours = new HashSet<>(Set.of(NAME));
        if (present.contains(NAME)) {
            try (InputStream input = system.open(Locations.child(folder, NAME))) {
                new String(input.readAllBytes(), UTF_8).lines().forEach(ours::add);
            }
        }
        return present.stream().filter(name -> !ours.contains(name)).findFirst();
    }

    private static List<String> names(FileSystem system, Path folder) throws IOException {
        return Arrays.stream(system.listStatus(folder))
                .map(file -> file.getPath().getName())
                .sorted()
                .toList();
    }
}
