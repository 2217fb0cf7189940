package org.primecube.io.text;

import static java.util.stream.Collectors.toSet;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.primecube.DataException;
import org.primecube.io.Locations;
import org.primecube.io.infer.ColumnProfile;
import org.primecube.io.infer.DeclaredTypes;
import org.primecube.io.infer.FloatNoise;
import org.primecube.io.infer.NumberProfile;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.scan.Partitions;
import org.primecube.io.scan.Progress;
import org.primecube.io.scan.SourceFiles;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRelation;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.scan.Workers;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.model.Source;
import org.primecube.script.Name;

/**
 * Opens CSV, JSON or xlsx files, after one pass over all their rows that finds the types and any fault.
 *
 * <p>A large file is cut at line ends. The first split starts between two records, and a split that does so and has no
 * open quote or bracket at its end hands that on to the next. So the cuts are right if no split has a fault. If one has, the files
 * are read whole, which either gets past a quoted line break or gives the fault its true line number.
 */
public final class TextSource {
    private record Found(String name, ColumnProfile profile) {}

    private final Workers workers;
    private final Source source;
    private final SourceFiles files;
    private final TextOptions options;

    public TextSource(Workers workers, Source source, SourceFiles files, SourceFormat format) {
        this.workers = workers;
        this.source = source;
        this.files = files;
        this.options = new TextOptions(format, source);
    }

    public SourceTable open() {
        Map<Name, DataType> declared = new LinkedHashMap<>();
        source.types().forEach((column, type) -> declared.put(column, DeclaredTypes.parse(type)));
        Map<String, DataType> folded = new HashMap<>();
        declared.forEach((column, type) -> folded.put(Name.fold(column.text()), type));
        Partitions partitions = Partitions.of(files.files(), folded);
        declared.keySet().removeIf(column -> partitions.has(column.text()));
        List<TextProfile> profiles = profileSplits();
        List<Found> found = merge(profiles).stream()
                .filter(column -> !partitions.has(column.name()))
                .toList();
        TypeInference inference = new TypeInference(
                options,
                found.stream().map(Found::profile).toList(),
                profiles.stream().anyMatch(TextProfile::semicolons));
        profiles.stream()
                .flatMap(profile -> profile.warnings().stream())
                .limit(1)
                .forEach(workers::warn);
        long rows = profiles.stream().mapToLong(TextProfile::rows).sum();
        List<TextColumn> columns = withDoubles(columns(found, declared, inference), found, rows);
        partitions.addSamples(files.splits(), inference.notes());
        StructType schema = partitions.after(new StructType(IntStream.range(0, columns.size())
                .mapToObj(place -> field(columns.get(place), found.get(place).profile()))
                .toArray(StructField[]::new)));
        Function<List<SourceFiles.Entry>, Dataset<Row>> reader = some -> {
            Set<URI> chosen = some.stream().map(file -> file.path().toUri()).collect(toSet());
            List<Split> splits = profiles.stream()
                    .map(TextProfile::split)
                    .filter(split -> chosen.contains(split.file()))
                    .toList();
            return workers.spark()
                    .baseRelationToDataFrame(new SplitRelation(
                            workers, options.format(), splits, schema, partitions, TextRows.opener(columns, options)));
        };
        Dataset<Row> all = reader.apply(files.files());
        return new SourceTable(all, () -> rows).withFiles(files.listing(all, reader), inference.notes());
    }

    private StructField field(TextColumn column, ColumnProfile profile) {
        return profile.isEmpty() && !isDeclared(column)
                ? ColumnNotes.valueless(column.name())
                : DataTypes.createStructField(column.name(), column.type(), true);
    }

    private boolean isDeclared(TextColumn column) {
        return source.types().keySet().stream().anyMatch(declared -> declared.is(column.name()));
    }

    /** Makes doubles of the printed doubles that a measure would take past a decimal, and warns of all that the model reads. */
    private List<TextColumn> withDoubles(List<TextColumn> columns, List<Found> found, long rows) {
        Map<String, NumberProfile> exact = new HashMap<>();
        for (int place = 0; place < columns.size(); place++) {
            TextColumn column = columns.get(place);
            if (column.type() instanceof NumericType && !column.type().equals(DataTypes.DoubleType)) {
                exact.put(Name.fold(column.name()), found.get(place).profile().numbers(column.mark()));
            }
        }
        Set<String> outgrown = FloatNoise.outgrown(exact, rows, source.usage().measures());
        List<TextColumn> settled = columns.stream()
                .map(column -> outgrown.contains(Name.fold(column.name())) && !isDeclared(column)
                        ? column.as(DataTypes.DoubleType)
                        : column)
                .toList();
        List<String> inexact = settled.stream()
                .filter(column -> column.type().equals(DataTypes.DoubleType) && !isDeclared(column))
                .map(TextColumn::name)
                .filter(name -> source.usage().columns().contains(Name.fold(name)))
                .toList();
        if (!inexact.isEmpty()) {
            workers.warn(Locations.display(String.valueOf(source.path())) + ": the numbers in '"
                    + String.join("', '", inexact) + "' could outgrow the 38 digits of a decimal, so they are read as"
                    + " doubles, and results are good to about 15 digits. Declare `double` under the source's `types`"
                    + " to accept that.");
        }
        return settled;
    }

    private List<TextProfile> profileSplits() {
        TextOptions shared = options;
        Workers.Work<TextProfile> work = (split, configuration) -> TextProfile.of(split, shared, configuration);
        List<Split> whole = files.splits();
        long bytes = workers.splitBytes(whole);
        if (options.format() == SourceFormat.XLSX
                || options.footerRows() > 0
                || whole.stream().allMatch(file -> file.length() <= bytes)) {
            return workers.read(whole, work);
        }
        List<Split> splits = workers
                .peek(
                        whole,
                        (file, configuration) ->
                                file.length() > bytes && file.hasPlainLines(configuration, shared.encoding())
                                        ? file.cut(bytes)
                                        : List.of(file))
                .stream()
                .flatMap(List::stream)
                .toList();
        try {
            return workers.read(splits, work);
        } catch (DataException fault) {
            if (splits.size() == whole.size()) {
                throw fault;
            }
            return workers.read(whole, work);
        }
    }

    /** Columns meet by name. Only JSON may leave one out: a header that differs is likelier a renamed column, whose values would be lost. */
    private List<Found> merge(List<TextProfile> profiles) {
        Map<String, Found> found = new LinkedHashMap<>();
        TextProfile first = profiles.stream()
                .filter(profile -> !profile.columns().isEmpty())
                .findFirst()
                .orElseThrow(() -> new DataException(profiles.get(0).split().fileName()
                        + ", line 1: the file is empty. It needs at least a line with the names of the columns."));
        long lines = 0;
        for (TextProfile profile : profiles) {
            if (options.format() != SourceFormat.JSON
                    && !profile.columns().isEmpty()
                    && !named(profile).equals(named(first))) {
                throw new DataException("the columns of " + profile.split().fileName() + " are " + profile.columns()
                        + ", but those of " + first.split().fileName() + " are " + first.columns()
                        + ". Give all the files of a source the same columns.");
            }
            lines = profile.split().start() == 0 ? 0 : lines;
            for (int index = 0; index < profile.columns().size(); index++) {
                String name = profile.columns().get(index);
                found.computeIfAbsent(Name.fold(name), absent -> new Found(name, new ColumnProfile()))
                        .profile()
                        .add(profile.profiles().get(index), lines);
            }
            lines += profile.lines();
        }
        return List.copyOf(found.values());
    }

    private static Set<String> named(TextProfile profile) {
        return profile.columns().stream()
                .filter(name -> !HeadedRecords.isUnnamed(name))
                .map(Name::fold)
                .collect(toSet());
    }

    private List<TextColumn> columns(List<Found> found, Map<Name, DataType> declared, TypeInference inference) {
        List<String> names = found.stream().map(Found::name).toList();
        Map<String, DataType> types = new HashMap<>();
        declared.forEach((column, type) ->
                types.put(column.among(names).orElseThrow(() -> column.unknown("column", names)), type));
        List<TextColumn> columns = new ArrayList<>();
        List<TextColumn> unproven = new ArrayList<>();
        for (Found own : found) {
            DataType type = types.get(own.name());
            TextColumn column = type == null
                    ? inference.infer(own.name(), own.profile())
                    : inference.declare(own.name(), own.profile(), type);
            columns.add(column);
            inference.notes().addNotation(own.name(), column.notation());
            inference
                    .notes()
                    .addSamples(own.name(), column.samples(own.profile().samples()));
            if (!TypeInference.isProven(column, own.profile())) {
                unproven.add(column);
            }
        }
        if (!unproven.isEmpty()) {
            tryEachValue(List.copyOf(unproven));
        }
        return List.copyOf(columns);
    }

    /** Tries every value against its column's type. It reads whole files, so that a value which does not fit gets its true line. */
    private void tryEachValue(List<TextColumn> columns) {
        SplitRows.Opener opener = TextRows.opener(columns, options);
        List<String> names = columns.stream().map(TextColumn::name).toList();
        workers.read(files.splits(), (split, configuration) -> {
            Progress progress = new Progress(split);
            Object[] values = new Object[names.size()];
            try (SplitRows rows = opener.open(split, names, configuration)) {
                while (rows.next(values)) {
                    progress.row();
                }
            }
            return true;
        });
    }
}
