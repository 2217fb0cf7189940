package org.primecube.io.listing;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.primecube.io.Concurrently;
import org.primecube.io.scan.ListedFiles;

/** The contents of the folders of one source. Each folder is listed once, and many side by side. */
final class Listings {
    private final FileSystem system;
    private final Map<Path, List<FileStatus>> listed = new ConcurrentHashMap<>();

    Listings(FileSystem system) {
        this.system = system;
    }

    /** A folder's children, in the order of their paths. */
    List<FileStatus> of(Path folder) throws IOException {
        List<FileStatus> known = listed.get(folder);
        if (known != null) {
            return known;
        }
        List<FileStatus> children = afresh(folder);
        return Objects.requireNonNullElse(listed.putIfAbsent(folder, children), children);
    }

    List<FileStatus> afresh(Path folder) throws IOException {
        List<FileStatus> children = ListedFiles.hasHosts(system)
                ? ListedFiles.withHosts(system, folder)
                : List.of(system.listStatus(folder));
        return children.stream()
                .sorted(Comparator.comparing(FileStatus::getPath))
                .toList();
    }

    /**
     * Lists ahead those of the folders that have not been listed, and returns their contents. A fault is left for {@link #of} to meet, so that
     * faults come in the order in which the caller reads.
     */
    List<List<FileStatus>> fetch(List<Path> folders) throws IOException {
        return Concurrently.map(
                folders.stream().filter(folder -> !listed.containsKey(folder)).toList(), folder -> {
                    try {
                        return of(folder);
                    } catch (IOException e) {
                        return List.of();
                    }
                });
    }
}
