package org.primecube.bench;

import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs a query's SQL in a Spark session. */
final class SparkSql implements SparkContender {
    private final SparkSession spark;
    private final Tables tables;

    SparkSql(SparkSession spark, Tables tables) {
        this.spark = spark;
        this.tables = tables;
        if (!tables.workload().timesOpening()) {
            tables.open(spark);
        }
    }

    @Override
    public String name() {
        return "Spark SQL";
    }

    @Override
    public void answer(Query query, Consumer<List<Dataset<Row>>> use) {
        if (tables.workload().timesOpening()) {
            tables.open(spark);
        }
        use.accept(query.sql().stream().<Dataset<Row>>map(spark::sql).toList());
    }
}
