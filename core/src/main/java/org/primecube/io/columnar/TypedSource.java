package org.primecube.io.columnar;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.Locations;
import org.primecube.io.ScalaCollections;
import org.primecube.io.columnar.TypedFormat.Footer;
import org.primecube.io.infer.DeclaredTypes;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.scan.ListedFiles;
import org.primecube.io.scan.Partitions;
import org.primecube.io.scan.PruningIndex;
import org.primecube.io.scan.SampledFiles;
import org.primecube.io.scan.SkippedFiles;
import org.primecube.io.scan.SourceFiles;
import org.primecube.io.scan.SourceFiles.Entry;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.Workers;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.schema.SchemaMerger;
import org.primecube.io.schema.StoredSchema;
import org.primecube.model.Source;
import org.primecube.script.Name;
import scala.Option;

/**
 * Opens Parquet, ORC or Arrow files as one bare scan. Any file may have grown, so the schema of each is read: by {@link #open}, or after
 * {@link #openSample} by the task that reads the file. The scan is Spark's own where that is known to read all the files rightly, and else a
 * {@link TypedFileFormat}.
 */
public final class TypedSource {
    private static final int SAMPLED_FILES = 8;
    private static final List<String> ARROW_OPTIONS = List.of(SkippedFiles.CORRUPT, SkippedFiles.MISSING);

    private final Workers workers;
    private final Source source;
    private final SourceFiles files;
    private final SourceFormat format;
    private final Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, DataType> declared = new HashMap<>();
    private final TypedFormat reader;
    private final SkippedFiles skipped;

    public TypedSource(Workers workers, Source source, SourceFiles files, SourceFormat format) {
        this.workers = workers;
        this.source = source;
        this.files = files;
        this.format = format;
        options.putAll(source.options());
        source.types().forEach((column, type) -> declared.put(Name.fold(column.text()), DeclaredTypes.parse(type)));
        this.skipped = SkippedFiles.of(workers, source, options);
        this.reader = switch (format) {
            case PARQUET -> new ParquetFooters(workers.spark(), source.usage().columns());
            case ORC -> new OrcFooters(source.usage().columns());
            case ARROW -> new ArrowFooters(declared.containsValue(DataTypes.TimestampType));
            case CSV, TSV, JSON, XLSX -> throw new IllegalArgumentException(format + " files state no types");
        };
    }

    public SourceTable open() {
        for (String option : format == SourceFormat.ARROW ? options.keySet() : Set.<String>of()) {
            if (ARROW_OPTIONS.stream().noneMatch(option::equalsIgnoreCase)) {
                throw new Name(option, source.position()).unknown("option of an Arrow source", ARROW_OPTIONS);
            }
        }
        Map<Entry, Footer> footers = footers(files.files());
        Map<URI, Entry> readable = new LinkedHashMap<>();
        footers.keySet().forEach(file -> readable.put(file.path().toUri(), file));
        Partitions partitions = Partitions.of(List.copyOf(readable.values()), declared);
        SchemaMerger merger = new SchemaMerger(declared);
        Map<URI, StoredSchema> schemas = merge(footers, partitions, merger);
        StructType fields = merger.schema();
        boolean plain = !skipped.any() && schemas.values().stream().distinct().allMatch(own -> own.isPlain(fields));
        Function<List<Entry>, Dataset<Row>> scan = some -> scan(
                some.stream()
                        .map(file -> readable.get(file.path().toUri()))
                        .filter(Objects::nonNull)
                        .toList(),
                partitions,
                fields,
                plain ? null : schemas);
        Dataset<Row> all = scan.apply(files.files());
        long rows = footers.values().stream().mapToLong(Footer::rows).sum();
        return new SourceTable(all, () -> rows).withFiles(files.listing(all, scan), merger.notes());
    }

    /** Opens a source of which this one's files are the sample. Empty where the sample leaves open how the others are to be read. */
    public Optional<SourceTable> openSample(SampledFiles all) {
        if (skipped.any() || format == SourceFormat.ARROW) {
            return Optional.empty();
        }
        Map<Entry, Footer> footers = footers(files.files());
        PruningIndex index = new PruningIndex(all, declared);
        SchemaMerger merger = new SchemaMerger(declared);
        Map<URI, StoredSchema> schemas = merge(footers, index.partitions(), merger);
        StructType fields = merger.schema();
        double rowsAByte = footers.entrySet().stream()
                .mapToDouble(file ->
                        (double) file.getValue().rows() / file.getKey().status().getLen())
                .max()
                .orElseThrow();
        // The kernel would take another file's text for a column that scripts have been told is null.
        if (rowsAByte == 0
                || Stream.of(fields.fields()).anyMatch(ColumnNotes::isValueless)
                || schemas.values().stream().anyMatch(schema -> schema.access() != StoredSchema.Access.BY_NAME)) {
            return Optional.empty();
        }
        long rows = Math.round(rowsAByte * all.bytes());
        Dataset<Row> scan = scan(index, fields, new TypedFileFormat(format, reader, schemas, true, skipped));
        return Optional.of(new SourceTable(scan, () -> rows).withNotes(merger.notes()));
    }

    /** Adds the files' columns and sample values to {@code merger}, and returns each file's schema. */
    private Map<URI, StoredSchema> merge(Map<Entry, Footer> footers, Partitions partitions, SchemaMerger merger) {
        footers.values().forEach(footer -> footer.samples().forEach(merger.notes()::addSamples));
        Map<URI, StoredSchema> schemas = schemas(footers, partitions, merger);
        List<String> names = Stream.concat(
                        merger.names().stream(), partitions.columns().stream().map(TextColumn::name))
                .toList();
        for (Name column : source.types().keySet()) {
            merger.notes().dropSamples(column.among(names).orElseThrow(() -> column.unknown("column", names)));
        }
        partitions.addSamples(footers.keySet().stream().map(Split::whole).toList(), merger.notes());
        return schemas;
    }

    /** The files' footers, without those of the files that are skipped. */
    private Map<Entry, Footer> footers(List<Entry> entries) {
        List<Split> splits = entries.stream().map(Split::whole).toList();
        int count = Math.min(SAMPLED_FILES, splits.size());
        List<Split> sampled = LongStream.range(0, count)
                .mapToObj(sample -> splits.get((int) (sample * (splits.size() - 1) / Math.max(1, count - 1))))
                .toList();
        TypedFormat shared = reader;
        SourceFormat name = format;
        SkippedFiles skipping = skipped;
        Map<String, String> settings = Map.copyOf(source.options());
        List<List<Footer>> found = workers.peek(splits, (file, configuration) -> {
            try {
                return List.of(shared.footer(file, sampled, with(configuration, settings)));
            } catch (IOException | RuntimeException e) {
                skipping.skip(file, name, e);
                return List.of();
            }
        });
        Map<Entry, Footer> footers = new LinkedHashMap<>();
        for (int index = 0; index < entries.size(); index++) {
            for (Footer footer : found.get(index)) {
                footers.put(entries.get(index), footer);
            }
        }
        if (footers.isEmpty()) {
            throw new DataException("cannot read '" + splits.get(0).fileName() + "' as " + format
                    + ", and the source has no other file that can be read.");
        }
        return footers;
    }

    private static Configuration with(Configuration configuration, Map<String, String> options) {
        Configuration merged = options.isEmpty() ? configuration : new Configuration(configuration);
        options.forEach(merged::set);
        return merged;
    }

    /** Each file's columns, which are added to {@code merger}. Those that are also partitions are left out, since the folder's value wins. */
    private static Map<URI, StoredSchema> schemas(
            Map<Entry, Footer> footers, Partitions partitions, SchemaMerger merger) {
        StoredSchema named = footers.values().stream()
                .map(Footer::schema)
                .filter(schema -> Stream.of(schema.declared().fieldNames()).anyMatch(name -> !name.startsWith("_col")))
                .findFirst()
                .orElse(footers.values().iterator().next().schema());
        Map<StoredSchema, StoredSchema> distinct = new HashMap<>();
        Map<URI, StoredSchema> schemas = new HashMap<>();
        footers.forEach((file, footer) ->
                schemas.put(file.path().toUri(), distinct.computeIfAbsent(footer.schema(), stored -> {
                    StoredSchema schema = stored.namedAs(named).without(partitions::has);
                    merger.add(schema, Locations.display(file.path()));
                    return schema;
                })));
        return schemas;
    }

    /** @param schemas null where Spark's own reader will do */
    private Dataset<Row> scan(
            List<Entry> some, Partitions partitions, StructType fields, @Nullable Map<URI, StoredSchema> schemas) {
        FileFormat scanned;
        if (schemas == null) {
            scanned = reader.sparkFormat().orElseThrow();
        } else {
            Map<URI, StoredSchema> own = new HashMap<>();
            some.forEach(file -> own.put(
                    file.path().toUri(), requireNonNull(schemas.get(file.path().toUri()))));
            scanned = new TypedFileFormat(format, reader, own, false, skipped);
        }
        return scan(ListedFiles.index(workers.spark(), files.system(), some, partitions), fields, scanned);
    }

    private Dataset<Row> scan(FileIndex index, StructType fields, FileFormat scanned) {
        Map<String, String> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        settings.putAll(options);
        for (String option : List.of(SkippedFiles.CORRUPT, SkippedFiles.MISSING)) {
            settings.remove(option);
            settings.put(option, "false");
        }
        if (scanned instanceof TypedFileFormat) {
            settings.put(TypedFileFormat.FLAT, "true");
        }
        return workers.spark()
                .baseRelationToDataFrame(new HadoopFsRelation(
                        index,
                        index.partitionSchema(),
                        fields,
                        Option.empty(),
                        scanned,
                        ScalaCollections.map(settings),
                        workers.spark()));
    }
}
