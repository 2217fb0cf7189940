package org.primecube.engine;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** One result, as either engine gives it. */
interface Answer {
    Dataset<Row> inOrder();

    Dataset<Row> inAnyOrder();

    /** Gives the warnings that only a run of the result's rows can bring. */
    default void hasRun() {}

    /** Notes that the caller will run the result's rows, at a time that is not known. */
    default void isHandedOut() {}

    /** The passes over the data, for people. */
    String passes();

    String sparkPlan();
}
