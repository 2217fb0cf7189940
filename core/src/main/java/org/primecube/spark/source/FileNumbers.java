package org.primecube.spark.source;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.Map;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.primecube.io.columnar.PlainFiles;

/** The number of the file that a row is read from. Unlike a function of {@code input_file_name}, it decodes a name once for each file. */
public final class FileNumbers implements UDF0<Integer> {
    private static final long serialVersionUID = 1;

    private record Current(UTF8String file, Integer number) {}

    private final Map<String, Integer> numbers;
    private transient @Nullable Current current;

    private FileNumbers(Map<String, Integer> numbers) {
        this.numbers = numbers;
    }

    /** Whether the rows know their file. Only Spark's own file scans say which file they are at. */
    public static boolean canNumber(Dataset<Row> rows) {
        return PlainFiles.of(rows).isPresent();
    }

    /** The column, from a number for the path of each file's URI. */
    public static Column column(Map<String, Integer> numbers) {
        return functions
                .udf(new FileNumbers(Map.copyOf(numbers)), DataTypes.IntegerType)
                .asNondeterministic()
                .apply();
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // One object stands for a file while it is read.
    public Integer call() {
        UTF8String file = InputFileBlockHolder.getInputFilePath();
        Current known = current;
        if (known == null || known.file() != file) {
            String path = URI.create(file.toString()).getPath();
            known = new Current(file, requireNonNull(numbers.get(path), () -> "Spark read the unlisted file " + path));
            current = known;
        }
        return known.number();
    }
}
