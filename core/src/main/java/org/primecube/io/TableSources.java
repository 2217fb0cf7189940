package org.primecube.io;

import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.model.Source;
import org.primecube.script.Secrets;

/** Opens the tables of Spark's catalog and of databases. Spark does not declare the checked exceptions that it throws. */
final class TableSources {
    private static final String FETCHED_ROWS = "10000";
    private static final int LONGEST_CHAIN = 20;

    private TableSources() {}

    static Dataset<Row> catalog(SparkSession spark, Source source, String table) {
        try {
            return spark.read().options(source.options()).table(table);
        } catch (Exception e) {
            if (e instanceof AnalysisException) {
                throw source.position().error("cannot read the table '" + table + "': " + Secrets.hide(firstLine(e)));
            }
            throw e;
        }
    }

    static Dataset<Row> database(SparkSession spark, Source source, String url, String table) {
        JdbcLogin login = new JdbcLogin(url, source.options());
        try {
            return spark.read()
                    .format("jdbc")
                    // Without these, a TIMESTAMP is taken to be in the machine's zone, and some drivers fetch all rows
                    // at once.
                    .option("preferTimestampNTZ", "true")
                    .option("fetchsize", FETCHED_ROWS)
                    .options(login.options())
                    .option("url", login.url())
                    .option("dbtable", table)
                    .load();
        } catch (Exception e) {
            List<Throwable> chain = Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .limit(LONGEST_CHAIN)
                    .toList();
            Throwable reason = chain.stream()
                    .filter(SQLException.class::isInstance)
                    .findFirst()
                    .orElse(e);
            boolean noDriver = reason instanceof ClassNotFoundException
                    || firstLine(reason).startsWith("No suitable driver");
            // The cause is left out, since its messages may hold the password.
            throw source.position()
                    .error("cannot read the table '" + table + "' of "
                            + login.hide(login.url() + ": " + firstLine(reason))
                            + (noDriver ? ". Put the database's JDBC driver on the class path of Spark." : ""));
        }
    }

    private static String firstLine(Throwable failure) {
        return Objects.toString(failure.getMessage(), "")
                .lines()
                .filter(line -> !line.isBlank())
                .findFirst()
                .orElse(failure.getClass().getName());
    }
}
