package org.primecube.io.scan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.FileStatusCache;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.PartitionPath;
import org.apache.spark.sql.execution.datasources.PartitionSpec;
import org.apache.spark.sql.types.StructType;
import org.primecube.io.Concurrently;
import org.primecube.io.ScalaCollections;
import org.primecube.io.scan.SourceFiles.Entry;
import org.slf4j.LoggerFactory;
import scala.Option;

/** Hands Spark the files that we have listed and the partition values that we have read, so that it does neither again in its own way. */
public final class ListedFiles extends FileStatusCache {
    private static final Set<String> LOCATED_SCHEMES = Set.of("hdfs", "viewfs");

    private final Map<Path, FileStatus> statuses = new LinkedHashMap<>();

    private ListedFiles(List<Entry> files, FileSystem system) {
        located(system, files).forEach(file -> statuses.put(file.path(), file.status()));
        statuses.replaceAll((path, status) -> path.getName().matches("(?s)[._].*") ? visible(status) : status);
    }

    public static FileIndex index(SparkSession spark, FileSystem system, List<Entry> files, Partitions partitions) {
        StructType columns = partitions.after(new StructType());
        List<String> names = List.of(columns.fieldNames());
        Map<Path, PartitionPath> folders = new LinkedHashMap<>();
        for (Entry file : names.isEmpty() ? List.<Entry>of() : files) {
            folders.computeIfAbsent(
                    file.path().getParent(),
                    folder -> new PartitionPath(
                            new GenericInternalRow(partitions.values(Split.whole(file), names)), folder));
        }
        // Spark takes two indexes with the same roots for one, so the roots are the files themselves.
        return ScalaCollections.construct(
                InMemoryFileIndex.class,
                spark,
                ScalaCollections.list(files.stream().map(Entry::path).toList()),
                ScalaCollections.map(Map.of("recursiveFileLookup", String.valueOf(names.isEmpty()))),
                Option.empty(),
                new ListedFiles(files, system),
                Option.apply(ScalaCollections.construct(
                        PartitionSpec.class, columns, ScalaCollections.list(List.copyOf(folders.values())))),
                Option.empty());
    }

    /** Whether the file system can tell the hosts of a file's blocks, so that Spark can run each task near its data. */
    public static boolean hasHosts(FileSystem system) {
        return LOCATED_SCHEMES.contains(system.getUri().getScheme());
    }

    /** A folder's listing, with the hosts of its files' blocks. */
    public static List<FileStatus> withHosts(FileSystem system, Path folder) throws IOException {
        List<FileStatus> children = new ArrayList<>();
        for (RemoteIterator<LocatedFileStatus> rest = system.listLocatedStatus(folder); rest.hasNext(); ) {
            children.add(rest.next());
        }
        return children;
    }

    /** Finds the hosts of the files that were named one by one or by a glob. */
    static List<Entry> located(FileSystem system, List<Entry> files) {
        if (!hasHosts(system)) {
            return files;
        }
        List<Path> folders = files.stream()
                .filter(file -> !(file.status() instanceof LocatedFileStatus))
                .map(file -> file.path().getParent())
                .distinct()
                .toList();
        Map<Path, FileStatus> found = new HashMap<>();
        try {
            Concurrently.map(folders, folder -> withHosts(system, folder))
                    .forEach(children -> children.forEach(child -> found.put(child.getPath(), child)));
        } catch (IOException e) {
            LoggerFactory.getLogger(ListedFiles.class).debug("no block locations", e);
        }
        return files.stream()
                .map(file -> {
                    FileStatus status = found.get(file.path());
                    return status != null && status.getLen() == file.status().getLen()
                            ? new Entry(status, file.root(), file.folders())
                            : file;
                })
                .toList();
    }

    /** Spark passes over a file such as _sales.parquet in silence, even where the source names it. It goes by {@code getName}. */
    private static FileStatus visible(FileStatus status) {
        Path path = new Path(status.getPath().toUri()) {
            @Override
            public String getName() {
                return "data" + super.getName();
            }
        };
        return new FileStatus(status.getLen(), false, 0, status.getBlockSize(), status.getModificationTime(), path);
    }

    @Override
    public Option<FileStatus[]> getLeafFiles(Path path) {
        FileStatus status = statuses.get(path);
        return status == null ? Option.empty() : Option.apply(new FileStatus[] {status});
    }

    @Override
    public void putLeafFiles(Path path, FileStatus[] files) {}

    /** A source keeps the files that it was opened with. */
    @Override
    public void invalidateAll() {}
}
