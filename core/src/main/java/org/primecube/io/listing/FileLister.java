package org.primecube.io.listing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.internal.SQLConf;
import org.primecube.DataException;
import org.primecube.io.Locations;
import org.primecube.io.listing.TableFolders.Lake;
import org.primecube.io.listing.TableFolders.Owner;
import org.primecube.io.listing.TableFolders.StreamingSink;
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
    private final Map<Path, SinkLog> logs = new HashMap<>();
    private final Set<Path> seen = new HashSet<>();
    private final List<Entry> files = new ArrayList<>();

    public FileLister(Source source, FileSystem system, SQLConf session) throws IOException {
        this.source = source;
        this.system = system;
        this.options = new ListingOptions(source, session);
        this.tables = new TableFolders(system);
    }

    public SourceFiles list(String location, Consumer<String> warnings) throws IOException {
        List<FileStatus> roots = SourceFiles.matches(system, location);
        String shown = Locations.display(Locations.unescape(location));
        if (roots.isEmpty()) {
            throw source.position()
                    .error((Locations.isGlob(location) ? "no file matches '" : "there is no file or folder '") + shown
                            + "'. A relative path starts at the model file's folder.");
        }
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

    private void collect(FileStatus status, Path root, List<String> folders) throws IOException {
        if (!status.isDirectory()) {
            // A glob may match a folder and also something in it.
            if (seen.add(status.getPath()) && counts(status)) {
                files.add(new Entry(status, root, options.findsPartitions() ? folders : List.of()));
            }
            return;
        }
        FileStatus[] children = system.listStatus(status.getPath());
        tables.listed(status.getPath(), children);
        // The log is read before the files are listed, or a running query could commit one in between.
        boolean isSink = tables.owner(status.getPath()).equals(Optional.of(new StreamingSink(status.getPath())));
        if (isSink) {
            log(status.getPath());
            children = system.listStatus(status.getPath());
        }
        Arrays.sort(children, Comparator.comparing(FileStatus::getPath));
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
