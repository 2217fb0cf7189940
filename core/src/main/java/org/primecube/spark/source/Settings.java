package org.primecube.spark.source;

import org.apache.spark.sql.SparkSession;
import org.primecube.DefinitionException;

/**
 * What the session's {@code spark.primecube.*} settings ask for. None of them changes an answer.
 *
 * @param kernel whether scans may use the aggregation kernel
 * @param heldRows a dimension table of at most so many rows is held on the driver and broadcast; a larger one is joined
 * @param smallRows a table that should have at most so many rows is finished in one task
 */
public record Settings(boolean kernel, long heldRows, long smallRows) {
    public static Settings of(SparkSession spark) {
        String kernel = read(spark, "kernel", "true", "(?i)true|false", "true or false");
        return new Settings(
                Boolean.parseBoolean(kernel), count(spark, "heldRows", 4_000_000), count(spark, "smallRows", 250_000));
    }

    private static long count(SparkSession spark, String name, long otherwise) {
        return Long.parseLong(
                read(spark, name, Long.toString(otherwise), "\\d{1,9}", "a whole number below a billion"));
    }

    private static String read(SparkSession spark, String name, String otherwise, String form, String wanted) {
        String value = spark.conf().get("spark.primecube." + name, otherwise);
        if (!value.matches(form)) {
            throw new DefinitionException("spark.primecube." + name + " must be " + wanted + ", not '" + value + "'");
        }
        return value;
    }
}
