package org.primecube.engine;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** How an engine gives one result. */
interface Answer {
    Dataset<Row> inOrder();

    Dataset<Row> inAnyOrder();

    /** The passes over the data, for people. */
    String passes();

    String sparkPlan();
}
