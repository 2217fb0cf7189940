package org.primecube.engine;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** How an engine gives one result. */
interface Answer {
    Dataset<Row> inOrder();

    Dataset<Row> inAnyOrder();

    /** Gives the warnings that only a run of its rows can bring. */
    default void hasRun() {}

    /** Notes that the caller will run its rows, at a time that is not known. */
    default void isHandedOut() {}

    /** The passes over the data, for people. */
    String passes();

    String sparkPlan();
}
