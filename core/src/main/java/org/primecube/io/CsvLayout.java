package org.primecube.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.script.Name;

/** What all the files of a CSV source share, and every row is held to. */
record CsvLayout(char delimiter, List<String> columns) implements Serializable {
    /** The layout that the header of this file sets. */
    static CsvLayout of(CsvPiece file, Configuration configuration, char delimiter) throws IOException {
        try (CsvRecords records = file.open(configuration, delimiter)) {
            List<String> columns = header(records);
            List<String> folded = folded(columns);
            for (int index = 0; index < columns.size(); index++) {
                if (folded.indexOf(folded.get(index)) != index) {
                    throw records.error("two columns are named '" + columns.get(index) + "'. Rename one of them.");
                }
            }
            return new CsvLayout(delimiter, columns);
        }
    }

    /** The records of a piece, after its header where it has one. */
    CsvRecords open(CsvPiece piece, Configuration configuration) throws IOException {
        CsvRecords records = piece.open(configuration, delimiter);
        try {
            List<String> header = piece.start() == 0 ? header(records) : columns;
            if (!folded(header).equals(folded(columns))) {
                throw records.error("the columns are " + header + ", but the source's first file has " + columns + ".");
            }
            return records;
        } catch (RuntimeException e) {
            records.close();
            throw e;
        }
    }

    /** The fields of the next row, or null at the end. */
    @Nullable
    List<String> next(CsvRecords records) {
        List<String> fields = records.next();
        if (fields != null && fields.size() != columns.size()) {
            String fault = fields.size() < columns.size()
                    ? "has no field for column '" + columns.get(fields.size()) + "'"
                    : "goes on after the last column, '" + columns.get(columns.size() - 1) + "'";
            throw records.error("the row " + quote(String.join(String.valueOf(delimiter), fields)) + " " + fault
                    + ". Give each row " + columns.size() + " fields, and quote text that holds '" + delimiter + "'.");
        }
        return fields;
    }

    DataException misfit(CsvRecords records, int column, String text, DataType type) {
        return records.error(quote(text) + " in column '" + columns.get(column) + "' does not fit the type "
                + type.simpleString() + ". Mend the value, or give the column another type under `types`.");
    }

    private static List<String> header(CsvRecords records) {
        List<String> names = records.next();
        if (names == null) {
            throw records.error("the file is empty. It needs at least a line with the names of the columns.");
        }
        return IntStream.range(0, names.size())
                .mapToObj(index -> names.get(index).isBlank()
                        ? "column_" + (index + 1)
                        : names.get(index).strip())
                .toList();
    }

    private static List<String> folded(List<String> names) {
        return names.stream().map(Name::fold).toList();
    }

    private static String quote(String text) {
        return "'" + (text.length() > 200 ? text.substring(0, 200) + "..." : text) + "'";
    }
}
