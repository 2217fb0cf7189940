package org.primecube.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;

@Command(
        name = "run",
        description = "Times each query here, as Spark SQL and on DuckDB, and checks that the answers are equal.")
final class Compare extends Race {
    @Override
    void run(SparkSession spark, Path folder, Path scratch) throws IOException, SQLException {
        try (Contenders contenders = new Contenders(spark, folder, scratch)) {
            report(contenders, Query.all());
        }
    }
}
