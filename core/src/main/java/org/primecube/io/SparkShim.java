package org.primecube.io;

import java.lang.reflect.InvocationTargetException;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Makes, by reflection, the one call whose class differs between Spark 3.5 and 4. */
public final class SparkShim {
    private SparkShim() {}

    /** A Dataset over rows that are already in Spark's internal form. */
    @SuppressWarnings("unchecked")
    public static Dataset<Row> dataset(SparkSession spark, RDD<InternalRow> rows, StructType schema) {
        try {
            return (Dataset<Row>) spark.getClass()
                    .getMethod("internalCreateDataFrame", RDD.class, StructType.class, boolean.class)
                    .invoke(spark, rows, schema, false);
        } catch (NoSuchMethodException | IllegalAccessException | InvocationTargetException e) {
            throw new IllegalStateException("Spark " + spark.version() + " is not supported", e);
        }
    }
}
