package org.primecube.io;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.CubeException;
import org.primecube.DataException;
import org.primecube.io.SourceFiles.Entry;
import org.primecube.io.TypedFormat.Footer;
import org.primecube.model.Source;

/**
 * Opens Parquet, ORC or Arrow files. Every file's schema is read, since any one may have grown. The source is one bare
 * scan, unless a column's type differs between files: those of each type are then scanned apart, and widened.
 */
final class TypedSource {
    private static final int COUNTED_FILES = 8;

    /** Files that one scan can read. Spark finds partition columns below a single root only. */
    private record Group(StructType schema, @Nullable Path root) {}

    private final Workers workers;
    private final Source source;
    private final SourceFiles files;
    private final SourceFormat format;
    private final Partitions partitions;

    TypedSource(Workers workers, Source source, SourceFiles files, SourceFormat format) {
        this.workers = workers;
        this.source = source;
        this.files = files;
        this.format = format;
        this.partitions = Partitions.of(files.files());
    }

    SourceTable open() {
        if (!source.types().isEmpty()) {
            throw source.position().error("`types` is for text files. " + format + " files state their own types.");
        }
        if (format == SourceFormat.ARROW && !source.options().isEmpty()) {
            throw source.position().error("an Arrow source has no options.");
        }
        List<Piece> pieces = files.pieces();
        List<Footer> footers = footers(pieces);
        GrownSchema grown = new GrownSchema();
        Map<Footer, Footer> distinct = new HashMap<>();
        Map<Path, StructType> schemas = new HashMap<>();
        long rows = 0;
        long bytes = 1;
        for (int index = 0; index < pieces.size(); index++) {
            Footer footer = footers.get(index);
            if (distinct.put(new Footer(footer.schema(), footer.unreadable(), 0), footer) == null) {
                grown.add(footer, pieces.get(index).fileName());
            }
            footer.samples().forEach(grown.notes()::addSamples);
            schemas.put(files.files().get(index).path(), footer.schema());
            rows += Math.max(0, footer.rows());
            bytes += footer.rows() < 0 ? 0 : pieces.get(index).length();
        }
        partitions.addSamples(pieces, grown.notes());
        StructType whole = partitions.after(grown.schema());
        Map<StructType, StructType> stored = new HashMap<>();
        distinct.keySet().forEach(footer -> stored.put(footer.schema(), asStored(whole, footer.schema())));
        Function<Entry, Group> group = file -> new Group(
                requireNonNull(stored.get(schemas.get(file.path()))),
                partitions.columns().isEmpty() ? null : file.root());
        Function<List<Entry>, Dataset<Row>> reader = some -> read(some, group, whole, List.of());
        Dataset<Row> all = read(files.files(), group, whole, files.roots());
        long estimate = Math.round((double) rows / bytes * files.bytes());
        return new SourceTable(all, () -> estimate).withFiles(files.listing(all, reader), grown.notes());
    }

    private List<Footer> footers(List<Piece> pieces) {
        int count = Math.min(COUNTED_FILES, pieces.size());
        List<Piece> counted = LongStream.range(0, count)
                .mapToObj(sample -> pieces.get((int) (sample * (pieces.size() - 1) / Math.max(1, count - 1))))
                .toList();
        TypedFormat reader = switch (format) {
            case PARQUET -> new ParquetFooters(workers.spark());
            case ORC -> new OrcFooters();
            default -> new ArrowFooters();
        };
        String name = format.toString();
        return workers.peek(pieces, (file, configuration) -> {
            try {
                return reader.footer(file, counted, configuration);
            } catch (CubeException e) {
                throw e;
            } catch (IOException | RuntimeException e) {
                // None of the libraries has an exception type for a file that is cut short or of another format.
                throw new DataException("cannot read '" + file.fileName() + "' as " + name + ": " + e.getMessage());
            }
        });
    }

    /** The source's columns, in the types that a file has for them. */
    private StructType asStored(StructType whole, StructType file) {
        return new StructType(Arrays.stream(whole.fields())
                .map(field -> Arrays.stream(file.fields())
                        .filter(own -> own.name().equalsIgnoreCase(field.name()) && !partitions.has(field.name()))
                        .map(own -> DataTypes.createStructField(field.name(), own.dataType(), true))
                        .findFirst()
                        .orElse(field))
                .toArray(StructField[]::new));
    }

    /** @param roots what holds just these files, or none. Spark lists a few folders sooner than it looks up many files. */
    private Dataset<Row> read(List<Entry> some, Function<Entry, Group> group, StructType whole, List<Path> roots) {
        Map<Group, List<Entry>> groups = some.stream().collect(groupingBy(group, LinkedHashMap::new, toList()));
        return groups.entrySet().stream()
                .map(own -> widened(
                        scan(own.getKey(), own.getValue(), groups.size() == 1 ? roots : List.of()),
                        own.getKey().schema(),
                        whole))
                .reduce(Dataset::union)
                .orElseThrow();
    }

    private Dataset<Row> scan(Group group, List<Entry> some, List<Path> roots) {
        if (format == SourceFormat.ARROW) {
            List<Piece> uncut = some.stream().map(Piece::whole).toList();
            long bytes = workers.pieceBytes(uncut);
            List<Piece> pieces =
                    uncut.stream().flatMap(file -> file.cut(bytes).stream()).toList();
            return workers.spark()
                    .baseRelationToDataFrame(new PieceRelation(
                            workers, format, pieces, group.schema(), partitions, ArrowPieceRows.opener(partitions)));
        }
        // Left to itself, Spark silently skips the files in folders that are not partitions.
        DataFrameReader reader = workers.spark()
                .read()
                .format(format.extension())
                .schema(group.schema())
                .option("recursiveFileLookup", group.root() == null);
        if (group.root() != null && roots.isEmpty()) {
            reader = reader.option("basePath", group.root().toString());
        }
        return reader.options(source.options())
                .load((roots.isEmpty() ? some.stream().map(Entry::path) : roots.stream())
                        .map(path -> Locations.escape(path.toString()))
                        .toArray(String[]::new));
    }

    private static Dataset<Row> widened(Dataset<Row> rows, StructType stored, StructType whole) {
        return stored.equals(whole)
                ? rows
                : rows.select(IntStream.range(0, whole.size())
                        .mapToObj(index -> {
                            StructField field = whole.fields()[index];
                            Column value = col("`" + field.name().replace("`", "``") + "`");
                            return GrownSchema.widen(value, stored.fields()[index].dataType(), field)
                                    .as(field.name());
                        })
                        .toArray(Column[]::new));
    }
}
