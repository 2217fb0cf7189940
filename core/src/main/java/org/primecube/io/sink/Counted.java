package org.primecube.io.sink;

import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.LongAccumulator;

/** Rows that count themselves as they pass. In a job's last stage Spark adds each task's count once, however often it is tried. */
record Counted(Dataset<Row> rows, LongAccumulator inTasks, LongAccumulator onDriver) {
    static Counted of(Dataset<Row> rows) {
        LongAccumulator inTasks = rows.sparkSession().sparkContext().longAccumulator();
        LongAccumulator onDriver = rows.sparkSession().sparkContext().longAccumulator();
        UDF0<Boolean> pass = () -> {
            (TaskContext.get() == null ? onDriver : inTasks).add(1L);
            return true;
        };
        return new Counted(
                rows.filter(functions
                        .udf(pass, DataTypes.BooleanType)
                        .asNondeterministic()
                        .apply()),
                inTasks,
                onDriver);
    }

    /**
     * The number of rows. Rows that the driver holds pass the counter each time that Spark optimises their plan, so they are counted
     * afresh, which reads nothing.
     */
    long count() {
        return onDriver.isZero() ? inTasks.sum() : rows.count();
    }
}
