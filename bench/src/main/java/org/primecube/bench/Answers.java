package org.primecube.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** The right answers to one query, as tables in DuckDB. Exact numbers must match them to the last digit, and doubles to a tolerance. */
final class Answers implements AutoCloseable {
    private final DuckDb duckdb;
    private final Query query;
    private final double tolerance;
    private final Path folder;
    private final double seconds;

    /** The folder is for the contenders' results, and is deleted after each. */
    Answers(DuckDb duckdb, Query query, double tolerance, Path folder) {
        this.duckdb = duckdb;
        this.query = query;
        this.tolerance = tolerance;
        this.folder = folder;
        seconds = Contender.elapsed(() -> results(query)
                .forEach(index -> duckdb.execute("CREATE TABLE " + table(index) + " AS "
                        + query.expected().get(index))));
    }

    private static IntStream results(Query query) {
        return IntStream.range(0, query.expected().size());
    }

    private static String table(int index) {
        return "expected" + index;
    }

    /** How long DuckDB took to give them. */
    double seconds() {
        return seconds;
    }

    /** Has a contender write its results to a folder, and passes on its time if they are right. */
    double check(String contender, ToDoubleFunction<Path> keep) {
        double taken = keep.applyAsDouble(folder);
        try {
            for (int index = 0; index < query.expected().size(); index++) {
                compare(contender, index);
            }
            FileUtils.deleteDirectory(folder.toFile());
        } catch (SQLException | IOException e) {
            throw new IllegalStateException(query.name() + ": cannot compare the answer of " + contender, e);
        }
        return taken;
    }

    private void compare(String contender, int index) throws SQLException {
        String kept = DuckDb.files(folder.resolve(String.valueOf(index)));
        try (Statement first = duckdb.statement();
                Statement second = duckdb.statement();
                ResultSet expected = first.executeQuery("FROM " + table(index) + " ORDER BY ALL");
                ResultSet actual = second.executeQuery("FROM " + kept + " ORDER BY ALL")) {
            int expectedColumns = expected.getMetaData().getColumnCount();
            int actualColumns = actual.getMetaData().getColumnCount();
            List<@Nullable Object> wanted;
            do {
                wanted = next(expected, expectedColumns);
                List<@Nullable Object> found = next(actual, actualColumns);
                if (!sameRow(wanted, found)) {
                    throw new IllegalStateException(
                            query.name() + ": " + contender + " has the row " + found + " in place of " + wanted);
                }
            } while (!wanted.isEmpty());
        }
    }

    /** The next row, which is empty past the last. */
    private static List<@Nullable Object> next(ResultSet rows, int columns) throws SQLException {
        List<@Nullable Object> values = new ArrayList<>(columns);
        if (rows.next()) {
            for (int column = 1; column <= columns; column++) {
                values.add(rows.getObject(column));
            }
        }
        return values;
    }

    private boolean sameRow(List<@Nullable Object> expected, List<@Nullable Object> actual) {
        return expected.size() == actual.size()
                && IntStream.range(0, expected.size())
                        .allMatch(column -> same(expected.get(column), actual.get(column)));
    }

    private boolean same(@Nullable Object expected, @Nullable Object actual) {
        if (!(expected instanceof Number left) || !(actual instanceof Number right)) {
            return Objects.equals(expected, actual);
        }
        return (left instanceof Double || right instanceof Double)
                ? Math.abs(left.doubleValue() - right.doubleValue()) <= tolerance * Math.abs(left.doubleValue())
                : new BigDecimal(left.toString()).compareTo(new BigDecimal(right.toString())) == 0;
    }

    @Override
    public void close() {
        results(query).forEach(index -> duckdb.execute("DROP TABLE " + table(index)));
    }
}
