package org.primecube.io.scan;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.io.Concurrently;
import org.primecube.io.Locations;
import org.primecube.model.Source;
import org.primecube.script.Name;

/**
 * The files that a source's path stands for.
 *
 * @param files the data files, in the order of their paths; never empty
 */
public record SourceFiles(FileSystem system, List<Entry> files) {
    /** A file, the folder where its partitions start, and the names of the folders between that and it. */
    public record Entry(FileStatus status, Path root, List<String> folders) {
        public Path path() {
            return status.getPath();
        }
    }

    /** What has this very name, and otherwise what matches it as a glob. */
    public static List<FileStatus> matches(FileSystem system, String location) throws IOException {
        Optional<FileStatus> literal = status(system, Locations.parse(location));
        if (literal.isPresent()) {
            return List.of(literal.get());
        }
        Path pattern = system.makeQualified(Locations.parse(location));
        Path top = new Path(pattern.toUri().getScheme(), pattern.toUri().getAuthority(), "/");
        List<FileStatus> matches = new ArrayList<>();
        for (String alternative : GlobExpander.expand(pattern.toUri().getPath())) {
            matches.addAll(expand(system, top, alternative));
        }
        return matches.stream().distinct().sorted().toList();
    }

    static Optional<FileStatus> status(FileSystem system, Path path) throws IOException {
        try {
            return Optional.of(system.getFileStatus(path));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    /** These files as a listing, where {@code reader} reads one or more of them. */
    public SourceTable.Listing listing(Dataset<Row> all, Function<List<Entry>, Dataset<Row>> reader) {
        return new SourceTable.Listing() {
            @Override
            public List<DataFile> files() {
                return dataFiles();
            }

            @Override
            public Dataset<Row> only(List<DataFile> chosen) {
                Set<DataFile> wanted = new HashSet<>(chosen);
                List<Entry> found = files.stream()
                        .filter(file -> wanted.remove(DataFile.of(file.status())))
                        .toList();
                if (!wanted.isEmpty()) {
                    throw new IllegalArgumentException(wanted.size() + " of the files are not the source's");
                }
                return found.isEmpty() ? all.limit(0) : reader.apply(found);
            }
        };
    }

    public List<DataFile> dataFiles() {
        return files.stream().map(file -> DataFile.of(file.status())).toList();
    }

    /** Each file as one split. */
    public List<Split> splits() {
        return files.stream().map(Split::whole).toList();
    }

    long bytes() {
        return files.stream().mapToLong(file -> file.status().getLen()).sum();
    }

    /** The declared format, or else the one that all the files have. A stray file is refused and not skipped. */
    public SourceFormat format(Source source) throws IOException {
        Name declared = source.format();
        if (declared != null) {
            return SourceFormat.named(declared);
        }
        Path first = files.get(0).path();
        Optional<SourceFormat> named = SourceFormat.ofFile(first.getName());
        for (Entry file : files) {
            if (!SourceFormat.ofFile(file.path().getName()).equals(named)) {
                throw source.position()
                        .error("'" + Locations.display(first) + "' and '" + Locations.display(file.path())
                                + "' are not of one format. Choose the files with a glob, such as *.parquet.");
            }
        }
        if (named.isPresent()) {
            return named.get();
        }
        try (InputStream input = system.open(first)) {
            Optional<SourceFormat> marked = SourceFormat.ofHead(input.readNBytes(SourceFormat.HEAD));
            if (marked.isPresent()) {
                return marked.get();
            }
        }
        throw source.position()
                .error("cannot tell the format of '" + Locations.display(first)
                        + "'. Write the source as {path: ..., format: ...} with one of "
                        + String.join(", ", SourceFormat.names()) + ".");
    }

    /** The paths below {@code top} that match a glob. Hadoop's own walk fails on a folder with a colon in its name. */
    private static List<FileStatus> expand(FileSystem system, Path top, String glob) throws IOException {
        List<Path> found = List.of(top);
        // The listed paths' statuses save a call for each.
        Map<Path, FileStatus> listed = new HashMap<>();
        for (String part : glob.substring(1).split("/", -1)) {
            if (!Locations.isGlob(part)) {
                found = found.stream()
                        .map(folder -> Locations.child(folder, Locations.unescape(part)))
                        .toList();
                continue;
            }
            GlobFilter filter = new GlobFilter(part, path -> !Locations.isHidden(path.getName()));
            List<FileStatus> folders = statuses(system, found, listed).stream()
                    .filter(FileStatus::isDirectory)
                    .toList();
            List<FileStatus> children =
                    Concurrently.map(folders, folder -> system.listStatus(folder.getPath(), filter)).stream()
                            .flatMap(Arrays::stream)
                            .toList();
            children.forEach(child -> listed.put(child.getPath(), child));
            found = children.stream().map(FileStatus::getPath).toList();
        }
        return statuses(system, found, listed);
    }

    /** The statuses of those of the paths that exist. */
    private static List<FileStatus> statuses(FileSystem system, List<Path> paths, Map<Path, FileStatus> listed)
            throws IOException {
        return listed.keySet().containsAll(paths)
                ? paths.stream().map(listed::get).toList()
                : Concurrently.map(paths, path -> status(system, path)).stream()
                        .flatMap(Optional::stream)
                        .toList();
    }
}
