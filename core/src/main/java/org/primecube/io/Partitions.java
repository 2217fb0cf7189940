package org.primecube.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.SourceFiles.Entry;

/** The columns in folder names, such as year=2024. Spark would read zip=01103 as 1103, and 0.1 as a double. */
record Partitions(List<TextColumn> columns) implements Serializable {
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?");
    private static final Pattern DATE =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\d([ T]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)?)?");

    private static final int SAMPLES = 16;

    static Partitions of(List<Entry> files) {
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
        List<TextColumn> columns = new ArrayList<>();
        for (String name : expected) {
            List<String> values = files.stream()
                    .map(file -> value(file.folders().get(columns.size())))
                    .filter(value -> !value.isEmpty())
                    .distinct()
                    .toList();
            columns.add(TextColumn.plain(name, type(values)));
        }
        return new Partitions(List.copyOf(columns));
    }

    boolean has(String column) {
        return columns.stream().anyMatch(own -> own.name().equalsIgnoreCase(column));
    }

    /** The files' columns and then these. A folder's value wins over that in a file. */
    StructType after(StructType own) {
        StructType whole = new StructType();
        for (StructField field : own.fields()) {
            whole = has(field.name()) ? whole : whole.add(field);
        }
        for (TextColumn column : columns) {
            whole = whole.add(column.name(), column.type());
        }
        return whole;
    }

    /** A row of the {@code wanted} columns that has only the values of the piece's folders. */
    @Nullable
    Object[] values(Piece piece, List<String> wanted) {
        @Nullable Object[] values = new Object[wanted.size()];
        for (int index = 0; index < columns.size(); index++) {
            int place = wanted.indexOf(columns.get(index).name());
            String value = value(piece.folders().get(index));
            if (place >= 0 && !value.isEmpty()) {
                values[place] = columns.get(index).reader().apply(value);
            }
        }
        return values;
    }

    /** Notes the values in the folders of these pieces. */
    void addSamples(List<Piece> pieces, ColumnNotes notes) {
        for (int index = 0; index < columns.size(); index++) {
            int place = index;
            notes.addSamples(
                    columns.get(index).name(),
                    columns.get(index)
                            .samples(pieces.stream()
                                    .map(piece -> value(piece.folders().get(place)))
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
        return value.equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME())
                ? ""
                : ExternalCatalogUtils.unescapePathName(value);
    }

    private static List<String> names(Entry file) {
        return file.folders().stream()
                .filter(folder -> folder.contains("="))
                .map(folder -> ExternalCatalogUtils.unescapePathName(folder.split("=", 2)[0]))
                .toList();
    }
}
