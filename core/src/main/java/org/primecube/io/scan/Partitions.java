package org.primecube.io.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.Locations;
import org.primecube.io.infer.ColumnProfile;
import org.primecube.io.infer.DateOrder;
import org.primecube.io.infer.Example;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.infer.TextDates;
import org.primecube.io.scan.SourceFiles.Entry;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.schema.Conversion;
import org.primecube.script.Name;

/** Reads the partition columns in folder names, such as year=2024. Spark would read zip=01103 as 1103, and 0.1 as a double. */
public record Partitions(List<TextColumn> columns) implements Serializable {
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?");
    private static final Pattern DATE =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\d([ T]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)?)?");
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    private static final int SAMPLES = 16;

    static Partitions of(List<Entry> files) {
        return of(files, Map.of());
    }

    /**
     * Finds the partition columns of these files, and their types.
     *
     * @param declared the source's {@code types}, by folded name
     */
    public static Partitions of(List<Entry> files, Map<String, DataType> declared) {
        Entry first = files.get(0);
        List<String> expected = names(first);
        for (Entry file : files) {
            if (!names(file).equals(expected)
                    || (!expected.isEmpty() && file.folders().size() != expected.size())) {
                throw new DataException("the folders of '" + Locations.display(file.path())
                        + "' do not fit the partition columns " + expected + " of '" + Locations.display(first.path())
                        + "'. Move the file, or choose the files with a glob.");
            }
        }
        if (expected.stream().map(Name::fold).distinct().count() < expected.size()) {
            throw new DataException("the folders of '" + Locations.display(first.path())
                    + "' name a partition column twice. Rename one of them.");
        }
        List<TextColumn> columns = new ArrayList<>();
        for (String name : expected) {
            List<String> values = files.stream()
                    .map(file -> value(file.folders().get(columns.size())))
                    .filter(value -> !value.isEmpty())
                    .distinct()
                    .toList();
            DataType type = declared.get(Name.fold(name));
            columns.add(type == null ? TextColumn.plain(name, type(values)) : declare(name, type, values));
        }
        return new Partitions(List.copyOf(columns));
    }

    private static TextColumn declare(String name, DataType type, List<String> values) {
        boolean local = type.equals(DataTypes.TimestampType)
                && values.stream().noneMatch(value -> TextDates.parse(value, DateOrder.YMD) instanceof Instant);
        TextColumn column = TextColumn.plain(name, local ? DataTypes.TimestampNTZType : type);
        Conversion.check(values, DataTypes.createStructField(name, column.type(), true), "a partition folder");
        return column;
    }

    public boolean has(String column) {
        return columns.stream().anyMatch(own -> own.name().equalsIgnoreCase(column));
    }

    /** The files' columns and then these. A folder's value wins over that in a file. */
    public StructType after(StructType own) {
        StructType whole = new StructType();
        for (StructField field : own.fields()) {
            whole = has(field.name()) ? whole : whole.add(field);
        }
        for (TextColumn column : columns) {
            whole = whole.add(column.name(), column.type());
        }
        return whole;
    }

    /** A row of the {@code wanted} columns that has only the values of the split's folders. */
    @Nullable
    Object[] values(Split split, List<String> wanted) {
        @Nullable Object[] values = new Object[wanted.size()];
        for (int index = 0; index < columns.size(); index++) {
            int place = wanted.indexOf(columns.get(index).name());
            String value = value(split.folders().get(index));
            if (place >= 0 && !value.isEmpty()) {
                values[place] = columns.get(index).reader().apply(value);
            }
        }
        return values;
    }

    /** Notes the values in the folders of these splits. */
    public void addSamples(List<Split> splits, ColumnNotes notes) {
        for (int index = 0; index < columns.size(); index++) {
            int place = index;
            notes.addSamples(
                    columns.get(index).name(),
                    columns.get(index)
                            .samples(splits.stream()
                                    .map(split -> value(split.folders().get(place)))
                                    .distinct()
                                    .limit(SAMPLES)
                                    .toList()));
        }
    }

    private static DataType type(List<String> values) {
        ColumnProfile profile = new ColumnProfile();
        values.forEach(value -> profile.add(value, text -> new Example(text, "", 0)));
        if (values.stream().allMatch(NUMBER.asMatchPredicate())
                && profile.numbers('.').holds()) {
            return profile.numbers('.').type().orElse(DataTypes.StringType);
        }
        return values.stream().allMatch(DATE.asMatchPredicate())
                        && !profile.dates().orders().isEmpty()
                ? profile.dates().type().orElse(DataTypes.StringType)
                : DataTypes.StringType;
    }

    private static String value(String folder) {
        String value = folder.split("=", 2)[1];
        return value.equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME()) ? "" : unescape(value);
    }

    /** Escaped bytes are UTF-8, as pyarrow and DuckDB write them. Those that are not are Latin-1, as Hive reads them. A plus is itself. */
    private static String unescape(String name) {
        return name.indexOf('%') < 0
                ? name
                : ESCAPES.matcher(name).replaceAll(run -> Matcher.quoteReplacement(decode(run.group())));
    }

    private static String decode(String escapes) {
        byte[] bytes = HexFormat.of().withPrefix("%").parseHex(escapes);
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, ISO_8859_1);
        }
    }

    private static List<String> names(Entry file) {
        return file.folders().stream()
                .filter(folder -> folder.contains("="))
                .map(folder -> unescape(folder.split("=", 2)[0]))
                .toList();
    }
}
