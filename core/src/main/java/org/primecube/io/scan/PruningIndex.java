package org.primecube.io.scan;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.primecube.DataException;
import org.primecube.io.ScalaCollections;
import org.primecube.io.scan.SourceFiles.Entry;

/** The files of a sampled source, for Spark. A partition folder is listed only once it has passed a scan's filters. */
public final class PruningIndex extends ScalaCollections.JavaFileIndex {
    /** A filter, and how many of the partition columns must be known for it. */
    private record Test(BasePredicate predicate, int depth) {}

    private final SampledFiles files;
    private final Map<String, DataType> declared;
    private final Partitions partitions;
    private final StructType columns;
    private final List<String> names;
    private final Map<List<String>, InternalRow> values = new ConcurrentHashMap<>();

    /** @param declared the source's {@code types}, by folded name */
    public PruningIndex(SampledFiles files, Map<String, DataType> declared) {
        this.files = files;
        this.declared = declared;
        boolean listed = !areFolders(files.known());
        this.partitions = Partitions.of(listed ? files.known() : files.sample().files(), declared);
        this.columns = partitions.after(new StructType());
        this.names = List.of(columns.fieldNames());
        if (!listed) {
            check(files.known());
        }
    }

    public Partitions partitions() {
        return partitions;
    }

    private static boolean areFolders(List<Entry> entries) {
        return !entries.isEmpty() && entries.get(0).status().isDirectory();
    }

    /** Folders must have the sample's columns and types. One of another type may be empty, which only listing it would tell. */
    private void check(List<Entry> entries) {
        Map<List<String>, Entry> folders = new LinkedHashMap<>();
        entries.forEach(entry -> folders.putIfAbsent(entry.folders(), entry));
        List<Entry> all = Stream.concat(
                        files.sample().files().stream(),
                        folders.values().stream().map(this::completed))
                .toList();
        boolean alike;
        try {
            alike = Partitions.of(all, declared).equals(partitions);
        } catch (DataException e) {
            throw SampleMismatch.of(entries.get(0).root(), e);
        }
        if (!alike) {
            throw SampleMismatch.of(entries.get(0).root(), null);
        }
    }

    /** A folder with a sample's names for the levels below it, so that it has a value in each column. */
    private Entry completed(Entry entry) {
        List<String> sampled = files.sample().files().get(0).folders();
        return entry.status().isDirectory()
                ? new Entry(
                        entry.status(),
                        entry.root(),
                        Stream.concat(
                                        entry.folders().stream(),
                                        sampled.stream().skip(entry.folders().size()))
                                .toList())
                : entry;
    }

    private InternalRow values(Entry entry) {
        return values.computeIfAbsent(
                names.isEmpty() ? List.of() : entry.folders(),
                absent -> new GenericInternalRow(partitions.values(Split.whole(completed(entry)), names)));
    }

    private List<Entry> find(List<Test> tests) {
        List<Entry> level = passing(files.known(), tests);
        while (areFolders(level)) {
            List<Entry> below = files.contents().apply(level);
            check(below);
            level = passing(below, tests);
        }
        return level;
    }

    private List<Entry> passing(List<Entry> entries, List<Test> tests) {
        Map<List<String>, Boolean> passes = new HashMap<>();
        return entries.stream()
                .filter(entry -> passes.computeIfAbsent(
                        entry.folders(),
                        folders -> tests.stream()
                                .allMatch(test -> test.depth() > folders.size()
                                        || test.predicate().eval(values(entry)))))
                .toList();
    }

    private Test test(Expression filter) {
        BitSet read = new BitSet();
        BasePredicate predicate =
                org.apache.spark.sql.catalyst.expressions.Predicate.createInterpreted(bound(filter, read));
        predicate.initialize(0);
        return new Test(predicate, read.length());
    }

    /** The expression over a row of the partition columns. Their places are added to {@code read}. */
    private Expression bound(Expression expression, BitSet read) {
        if (expression instanceof AttributeReference column) {
            int place = columns.fieldIndex(column.name());
            read.set(place);
            return new BoundReference(place, column.dataType(), true);
        }
        return expression.mapChildren(child -> bound(child, read));
    }

    @Override
    protected List<PartitionDirectory> directories(List<Expression> filters) {
        Map<List<String>, List<Entry>> folders = find(
                        filters.stream().map(this::test).toList())
                .stream()
                .collect(Collectors.groupingBy(Entry::folders, LinkedHashMap::new, Collectors.toList()));
        return folders.values().stream()
                .map(own -> PartitionDirectory.apply(
                        values(own.get(0)), own.stream().map(Entry::status).toArray(FileStatus[]::new)))
                .toList();
    }

    @Override
    protected List<Path> roots() {
        return List.of(files.known().get(0).root());
    }

    @Override
    public String[] inputFiles() {
        return find(List.of()).stream()
                .map(file -> file.path().toUri().toString())
                .toArray(String[]::new);
    }

    /** A folder keeps the files that it was first listed with. */
    @Override
    public void refresh() {}

    @Override
    public long sizeInBytes() {
        return files.bytes();
    }

    @Override
    public StructType partitionSchema() {
        return columns;
    }
}
