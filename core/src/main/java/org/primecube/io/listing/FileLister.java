package org.primecube.io.listing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.internal.SQLConf;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.Locations;
import org.primecube.io.listing.TableFolders.Lake;
import org.primecube.io.listing.TableFolders.Owner;
import org.primecube.io.listing.TableFolders.StreamingSink;
import org.primecube.io.scan.SampledFiles;
import org.primecube.io.scan.SourceFiles;
import org.primecube.io.scan.SourceFiles.Entry;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.TableFormat;
import org.primecube.model.Source;

/** Lists the files under a source's path. It leaves out the files that do not count, and refuses those of a lake table. */
public final class FileLister {
    private final Source source;
    private final FileSystem system;
    private final ListingOptions options;
    private final TableFolders tables;
    private final Listings listings;
    private final Map<Path, SinkLog> logs = new HashMap<>();
    private final Set<Path> seen = new HashSet<>();
    private final List<Entry> files = new ArrayList<>();
    private @Nullable List<FileStatus> matches;

    public FileLister(Source source, FileSystem system, SQLConf session) throws IOException {
        this.source = source;
        this.system = system;
        this.options = new ListingOptions(source, session);
        this.tables = new TableFolders(system);
        this.listings = new Listings(system);
    }

    /** A few files of a source with many partition folders. Where there is none to give, {@link #list} goes on from what has been listed. */
    public Optional<SampledFiles> sample(String location) throws IOException {
        List<FileStatus> roots = roots(location);
        FileStatus root = roots.size() == 1 ? roots.get(0) : null;
        if (root == null
                || !root.isDirectory()
                || !options.findsPartitions()
                || options.base(system, root).isPresent()) {
            return Optional.empty();
        }
        readLogsAbove(roots);
        tables.listed(root.getPath(), listings.of(root.getPath()));
        try {
            return tables.owner(root.getPath()).isPresent()
                    ? Optional.empty()
                    : new PartitionTree(source, system, options, listings).sample(root);
        } catch (DataException mismatch) {
            return Optional.empty();
        }
    }

    public SourceFiles list(String location, Consumer<String> warnings) throws IOException {
        List<FileStatus> roots = roots(location);
        String shown = Locations.display(Locations.unescape(location));
        if (roots.isEmpty()) {
            throw source.position()
                    .error((Locations.isGlob(location) ? "no file matches '" : "there is no file or folder '") + shown
                            + "'. A relative path starts at the model file's folder.");
        }
        readLogsAbove(roots);
        fetch(roots);
        for (FileStatus root : roots) {
            Optional<Path> base = options.base(system, root);
            List<String> folders = new ArrayList<>();
            Path folder = root.isDirectory() ? root.getPath() : root.getPath().getParent();
            for (; base.isPresent() && !folder.equals(base.get()); folder = folder.getParent()) {
                folders.add(0, folder.getName());
            }
            collect(root, base.orElse(root.getPath()), folders);
        }
        if (files.isEmpty()) {
            throw source.position()
                    .error("there is no data file in '" + shown + "'"
                            + (seen.isEmpty() ? "." : " that the options or a " + SinkLog.FOLDER + " let through."));
        }
        skipEmptyFiles(warnings);
        return new SourceFiles(system, List.copyOf(files));
    }

    private List<FileStatus> roots(String location) throws IOException {
        if (matches == null) {
            matches = SourceFiles.matches(system, location);
        }
        return matches;
    }

    /** A running query could commit a batch of which the listing has seen only some files, unless its log is read first. */
    private void readLogsAbove(List<FileStatus> roots) throws IOException {
        List<Path> parents = roots.stream()
                .map(root -> root.getPath().getParent())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        tables.fetch(parents);
        for (Path parent : parents) {
            if (tables.owner(parent).orElse(null) instanceof StreamingSink sink) {
                log(sink.folder());
            }
        }
    }

    /** Lists ahead, level by level. It stops at what may be a table, which is refused, or a sink, whose log must be read first. */
    private void fetch(List<FileStatus> starts) throws IOException {
        for (List<FileStatus> level = starts; !level.isEmpty(); ) {
            level =
                    listings
                            .fetch(level.stream()
                                    .filter(FileStatus::isDirectory)
                                    .map(FileStatus::getPath)
                                    .toList())
                            .stream()
                            .filter(children -> children.stream().noneMatch(TableFolders::isMetadata))
                            .flatMap(List::stream)
                            .filter(this::isEntered)
                            .toList();
        }
    }

    private boolean isEntered(FileStatus child) {
        String name = child.getPath().getName();
        return child.isDirectory() && !Locations.isHidden(name) && options.enters(name);
    }

    private void collect(FileStatus status, Path root, List<String> folders) throws IOException {
        if (!status.isDirectory()) {
            // A glob may match a folder and also something in it.
            if (seen.add(status.getPath()) && counts(status)) {
                files.add(new Entry(status, root, options.findsPartitions() ? folders : List.of()));
            }
            return;
        }
        List<FileStatus> children = listings.of(status.getPath());
        tables.listed(status.getPath(), children);
        // The log is read before the files are listed, or a running query could commit one in between.
        boolean isSink = tables.owner(status.getPath()).equals(Optional.of(new StreamingSink(status.getPath())));
        if (isSink) {
            log(status.getPath());
            children = listings.afresh(status.getPath());
        }
        fetch(children.stream().filter(this::isEntered).toList());
        for (FileStatus child : children) {
            String name = child.getPath().getName();
            if (Locations.isHidden(name)) {
                continue;
            }
            if (!child.isDirectory()) {
                collect(child, root, folders);
            } else if (options.enters(name)) {
                List<String> between = new ArrayList<>(folders);
                between.add(name);
                collect(child, root, between);
            }
        }
        if (isSink && !options.ignoresMissingFiles()) {
            log(status.getPath()).unclaimed().ifPresent(missing -> {
                throw new DataException(
                        "the " + SinkLog.FOLDER + " of '" + Locations.display(status.getPath()) + "' lists '" + missing
                                + "', which is not there. Put it back, or set the option ignoreMissingFiles.");
            });
        }
    }

    private boolean counts(FileStatus file) throws IOException {
        Owner owner = tables.owner(file.getPath().getParent()).orElse(null);
        if (owner instanceof StreamingSink) {
            return log(owner.folder()).claim(file.getPath()) && options.accepts(file);
        }
        if (!options.accepts(file)) {
            return false;
        }
        if (owner == null || (owner instanceof Lake && isForeignToLakes(file))) {
            return true;
        }
        String advice = owner instanceof Lake lake
                ? "Name the table's own folder as the source, and dice it."
                        + (lake.format().hasConnector()
                                ? ""
                                : " " + lake.format().connectorAdvice())
                : "Spark cannot read it: copy it to a table that is not transactional, or read it from Hive with {jdbc: ...} and --jars.";
        throw source.position()
                .error("'" + Locations.display(owner.folder()) + "' is " + owner.kind()
                        + ", whose files alone are not its rows. " + advice);
    }

    /** A CSV file or workbook that someone keeps in a table's folder is not one of the table's. Paimon can store text, in its buckets. */
    private static boolean isForeignToLakes(FileStatus file) {
        return !file.getPath().getParent().getName().startsWith("bucket-")
                && SourceFormat.ofFile(file.getPath().getName())
                        .filter(format -> format != SourceFormat.PARQUET && format != SourceFormat.ORC)
                        .isPresent()
                && !file.getPath().getName().endsWith(".metadata.json");
    }

    private SinkLog log(Path sink) throws IOException {
        SinkLog log = logs.get(sink);
        if (log == null) {
            log = new SinkLog(system, sink);
            logs.put(sink, log);
        }
        return log;
    }

    /** Skips typed files of no bytes, which a writer leaves when it dies. A text file of no bytes just has no rows. */
    private void skipEmptyFiles(Consumer<String> warnings) throws IOException {
        List<Entry> filled =
                files.stream().filter(file -> file.status().getLen() > 0).toList();
        List<Entry> empty =
                files.stream().filter(file -> file.status().getLen() == 0).toList();
        if (empty.isEmpty()
                || filled.isEmpty()
                || TableFormat.named(source.format()).isPresent()
                || !new SourceFiles(system, filled).format(source).isTyped()) {
            return;
        }
        warnings.accept(source.position()
                .describe("'" + Locations.display(empty.get(0).path()) + "' has no bytes, and is skipped."
                        + (empty.size() == 1 ? "" : " So are " + (empty.size() - 1) + " more.")));
        files.removeIf(file -> file.status().getLen() == 0);
    }
}
