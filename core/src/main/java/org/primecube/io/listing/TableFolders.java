package org.primecube.io.listing;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Concurrently;
import org.primecube.io.Locations;
import org.primecube.io.scan.TableFormat;

/** Finds the table or streaming sink that a path lies in. Each folder is looked at once. */
public final class TableFolders {
    /** A folder in which metadata, and not the listing, says which files count. */
    public sealed interface Owner {
        Path folder();

        /** Such as "a Delta table". */
        String kind();
    }

    public record Lake(Path folder, TableFormat format) implements Owner {
        @Override
        public String kind() {
            return format.toString();
        }
    }

    record HiveAcid(Path folder) implements Owner {
        @Override
        public String kind() {
            return "a Hive ACID table";
        }
    }

    record StreamingSink(Path folder) implements Owner {
        @Override
        public String kind() {
            return "a streaming query's output";
        }
    }

    private static final Pattern ACID_FOLDER =
            Pattern.compile("(?:base|(?:delete_)?delta_\\d+)_(\\d+)(_\\d{4})?(_v\\d+)?");
    private static final Pattern ACID_FILE =
            Pattern.compile("_orc_acid_version|(bucket_\\d+|\\d{6}_\\d+|\\p{XDigit}+-\\p{XDigit}+_\\d+_data\\.\\d+).*");
    private static final int ACID_DIGITS = 7;

    private final FileSystem system;
    private final Map<Path, Optional<Owner>> own = new HashMap<>();

    public TableFolders(FileSystem system) {
        this.system = system;
    }

    /** Takes note of a folder's listing, which saves asking the file system about it. */
    void listed(Path folder, List<FileStatus> children) throws IOException {
        own.put(folder, children.stream().anyMatch(TableFolders::isMetadata) ? look(folder) : acid(folder));
    }

    /** Whether a child may make its folder a table or a sink. */
    static boolean isMetadata(FileStatus child) {
        String name = child.getPath().getName();
        return child.isDirectory() && (TableFormat.isMetadataFolder(name) || name.equals(SinkLog.FOLDER));
    }

    /** Looks ahead at these folders and at all above them, side by side. */
    void fetch(List<Path> folders) throws IOException {
        List<Path> unknown = folders.stream()
                .flatMap(folder -> Stream.iterate(folder, Objects::nonNull, Path::getParent))
                .distinct()
                .filter(folder -> !own.containsKey(folder))
                .toList();
        List<Optional<Owner>> found = Concurrently.map(unknown, this::lookIfAllowed);
        for (int place = 0; place < unknown.size(); place++) {
            own.put(unknown.get(place), found.get(place));
        }
    }

    /** The nearest owner of this folder, which may be the folder itself. */
    public Optional<Owner> owner(@Nullable Path folder) {
        for (Path above = folder; above != null; above = above.getParent()) {
            Optional<Owner> found = own.computeIfAbsent(above, this::lookIfAllowed);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Looks at a folder unless access is denied, since a user may have the right to one folder and to none above it. */
    private Optional<Owner> lookIfAllowed(Path folder) {
        try {
            return look(folder);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private Optional<Owner> look(Path folder) throws IOException {
        Optional<TableFormat> format = TableFormat.of(system, folder);
        if (format.isPresent()) {
            return Optional.of(new Lake(folder, format.get()));
        }
        return system.exists(Locations.child(folder, SinkLog.FOLDER))
                ? Optional.of(new StreamingSink(folder))
                : acid(folder);
    }

    /**
     * Hive pads a write's number to seven digits, and Impala does not. A number of another length may be a date, as in base_20240101, so
     * there the names that those two give their files decide.
     */
    private Optional<Owner> acid(Path folder) throws IOException {
        Matcher name = ACID_FOLDER.matcher(folder.getName());
        return name.matches() && (name.group(1).length() == ACID_DIGITS || TableFormat.holds(system, folder, ACID_FILE))
                ? Optional.of(new HiveAcid(folder.getParent()))
                : Optional.empty();
    }
}
