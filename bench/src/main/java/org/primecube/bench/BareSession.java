package org.primecube.bench;

import org.apache.spark.sql.SparkSession;

/** What {@code bin/bench-start} holds Primecube against: a Spark that reads one CSV file and counts its rows. */
public final class BareSession {
    private BareSession() {}

    public static void main(String[] arguments) {
        SparkSession spark = Bench.startSpark();
        System.out.println(spark.read().option("header", true).csv(arguments[0]).count());
        spark.stop();
    }
}
