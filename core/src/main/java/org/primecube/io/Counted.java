package org.primecube.io;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.LongAccumulator;

/** Rows that count themselves as they pass. In a job's last stage Spark adds each task's count once, however often it is tried. */
record Counted(Dataset<Row> rows, LongAccumulator passed) {
    static Counted of(Dataset<Row> rows) {
        LongAccumulator passed = rows.sparkSession().sparkContext().longAccumulator();
        UDF0<Boolean> pass = () -> {
            passed.add(1L);
            return true;
        };
        return new Counted(
                rows.filter(functions
                        .udf(pass, DataTypes.BooleanType)
                        .asNondeterministic()
                        .apply()),
                passed);
    }

    long count() {
        return passed.sum();
    }
}
