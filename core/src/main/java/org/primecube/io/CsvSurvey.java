package org.primecube.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;

/**
 * What reading every row of a piece found.
 *
 * @param fault the message of the first fault. It is a value because Spark would retry a task that threw it.
 */
record CsvSurvey(
        long rows, List<ColumnProfile> profiles, @Nullable String fault) implements Serializable {
    /** Profiles each column, and holds those that are {@code declared} (by their places) to their types. */
    static CsvSurvey of(CsvPiece piece, CsvLayout layout, Map<Integer, DataType> declared, Configuration configuration)
            throws IOException {
        List<ColumnProfile> profiles = Stream.generate(ColumnProfile::new)
                .limit(layout.columns().size())
                .toList();
        Map<Integer, Function<String, @Nullable Object>> readers = new HashMap<>();
        declared.forEach((column, type) -> readers.put(
                column,
                type.equals(DataTypes.TimestampType)
                        ? text -> TextValues.time(text.strip())
                        : TextValues.reader(type)));
        long rows = 0;
        try (CsvRecords records = layout.open(piece, configuration)) {
            for (List<String> fields = layout.next(records); fields != null; fields = layout.next(records)) {
                rows++;
                for (int column = 0; column < fields.size(); column++) {
                    String text = fields.get(column);
                    if (text.isEmpty()) {
                        continue;
                    }
                    profiles.get(column).add(text);
                    Function<String, @Nullable Object> reader = readers.get(column);
                    if (reader != null && reader.apply(text) == null) {
                        throw layout.misfit(records, column, text, requireNonNull(declared.get(column)));
                    }
                }
            }
        } catch (DataException e) {
            return new CsvSurvey(rows, profiles, e.getMessage());
        }
        return new CsvSurvey(rows, profiles, null);
    }
}
