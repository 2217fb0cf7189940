package org.primecube.bench;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Runs a query's SQL in DuckDB, on the Parquet tables. */
final class DuckDb implements Contender, AutoCloseable {
    private final Connection connection = DriverManager.getConnection("jdbc:duckdb:");

    DuckDb(Tables tables, int threads, Path scratch) throws SQLException {
        execute("SET threads = " + threads);
        execute("SET temp_directory = " + quoted(scratch.resolve("duckdb")));
        tables.parquet().forEach((name, folder) -> execute("CREATE VIEW " + name + " AS FROM " + files(folder)));
    }

    /** The table of the Parquet files in a folder and its subfolders. */
    static String files(Path folder) {
        return "read_parquet(" + quoted(folder + "/**/*.parquet") + ")";
    }

    private static String quoted(Object text) {
        return "'" + text.toString().replace("'", "''") + "'";
    }

    @Override
    public String name() {
        return "DuckDB";
    }

    @Override
    public double time(Query query) {
        return Contender.seconds(
                () -> query.sql().forEach(sql -> execute("CREATE OR REPLACE TEMPORARY TABLE dropped AS " + sql)));
    }

    /** The answers are DuckDB's own. */
    @Override
    public double check(Query query, Answers answers) {
        return answers.seconds();
    }

    Statement statement() throws SQLException {
        return connection.createStatement();
    }

    void execute(String sql) {
        try (Statement statement = statement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException("DuckDB failed on: " + sql, e);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
