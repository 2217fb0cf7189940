package org.primecube.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.primecube.Cubes;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.io.Texts;
import org.primecube.model.ModelReader;

/** The three that are compared, on one star. Each computes a result in full and drops it. */
final class Contenders implements AutoCloseable {
    private static final List<String> TABLES = List.of("lineitem", "orders", "customer", "supplier", "part");
    private static final double TOLERANCE = 1e-11;

    private final SparkSession spark;
    private final Path star;
    private final Path scratch;
    private final Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");

    Contenders(SparkSession spark, Path star, Path scratch) throws IOException, SQLException {
        this.spark = spark;
        this.star = star.toAbsolutePath();
        this.scratch = scratch;
        Files.writeString(scratch.resolve("model.yaml"), Query.resource("model.yaml"));
        execute("SET threads = " + spark.sparkContext().defaultParallelism());
        for (String table : TABLES) {
            spark.read().parquet(this.star.resolve(table).toString()).createOrReplaceTempView(table);
            execute("CREATE VIEW " + table + " AS FROM " + files(this.star.resolve(table)));
        }
    }

    private static String files(Path folder) {
        return "read_parquet('" + folder.resolve("*.parquet").toString().replace("'", "''") + "')";
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = duckdb.createStatement()) {
            statement.execute(sql);
        }
    }

    /** The model is loaded afresh, so the time holds listing files, loading and checking dimensions, and planning. */
    private void primecube(Query query, Consumer<List<Dataset<Row>>> use) {
        try (Cubes cubes = Cubes.loader(spark)
                .parameter("STAR", star.toString())
                .load(scratch.resolve("model.yaml").toString())) {
            use.accept(cubes.run(query.script()));
        }
    }

    /** For what the public API does not offer: building, and explaining. */
    Engine engine() {
        String file = scratch.resolve("model.yaml").toString();
        Configuration hadoop = spark.sparkContext().hadoopConfiguration();
        Map<String, String> parameters = Map.of("STAR", star.toString());
        return new Engine(
                spark,
                ModelReader.read(file, Texts.read(file, hadoop), Texts.locator(file, hadoop), parameters),
                Map.of(),
                new Options(parameters, Options.UnknownMembers.ERROR, System.err::println, Options.Evaluator.SPARK));
    }

    void primecube(Query query) {
        primecube(query, results -> results.forEach(Contenders::drop));
    }

    void sparkSql(Query query) {
        query.sql().forEach(sql -> drop(spark.sql(sql)));
    }

    void duckdb(Query query) throws SQLException {
        for (String sql : query.sql()) {
            execute("CREATE OR REPLACE TEMPORARY TABLE dropped AS " + sql);
        }
    }

    private static void drop(Dataset<Row> result) {
        result.write().format("noop").mode("overwrite").save();
    }

    /** Fails unless all three give the same rows: exact numbers to the last digit, doubles to 11. */
    void compare(Query query) throws SQLException {
        primecube(
                query,
                results -> IntStream.range(0, results.size())
                        .forEach(index -> keep(results.get(index), "primecube" + index)));
        for (int index = 0; index < query.sql().size(); index++) {
            String sql = query.sql().get(index);
            keep(spark.sql(sql), "spark" + index);
            execute("CREATE OR REPLACE TABLE expected AS " + sql);
            compare(query, "primecube" + index);
            compare(query, "spark" + index);
        }
        execute("DROP TABLE expected");
    }

    private void keep(Dataset<Row> result, String name) {
        result.toDF(IntStream.range(0, result.columns().length)
                        .mapToObj(column -> "c" + column)
                        .toArray(String[]::new))
                .write()
                .mode("overwrite")
                .parquet(scratch.resolve(name).toString());
    }

    private void compare(Query query, String kept) throws SQLException {
        try (Statement first = duckdb.createStatement();
                Statement second = duckdb.createStatement();
                ResultSet expected = first.executeQuery("FROM expected ORDER BY ALL");
                ResultSet actual = second.executeQuery("FROM " + files(scratch.resolve(kept)) + " ORDER BY ALL")) {
            int columns = expected.getMetaData().getColumnCount();
            boolean same = columns == actual.getMetaData().getColumnCount();
            while (same && expected.next()) {
                same = actual.next();
                for (int column = 1; same && column <= columns; column++) {
                    same = same(expected.getObject(column), actual.getObject(column));
                }
            }
            if (!same || actual.next()) {
                throw new IllegalStateException(query.name() + ": " + kept + " differs from DuckDB's answer");
            }
        }
    }

    private static boolean same(@Nullable Object expected, @Nullable Object actual) {
        if (!(expected instanceof Number left) || !(actual instanceof Number right)) {
            return Objects.equals(expected, actual);
        }
        return (left instanceof Double || right instanceof Double)
                ? Math.abs(left.doubleValue() - right.doubleValue()) <= TOLERANCE * Math.abs(left.doubleValue())
                : new BigDecimal(left.toString()).compareTo(new BigDecimal(right.toString())) == 0;
    }

    @Override
    public void close() throws SQLException {
        duckdb.close();
    }
}
