package org.primecube.bench;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.XXH64;

/** Ids that all differ, in no order, and what is known of them. The id of rank r lies somewhere in the r-th of as many equal ranges. */
record DistinctIds(long rows) {
    /** A prime above any number of rows, so that multiplying by it permutes the ranks. */
    private static final long PRIME = 2_654_435_761L;

    /** The seed of Spark's {@code xxhash64}. */
    private static final long SEED = 42;

    private static final long ROWS_PER_FILE = 4_000_000;

    /** The answers come last, so a folder that has them is whole. */
    void write(SparkSession spark, String folder) {
        spark.range(0, rows, 1, (int) Math.max(2, rows / ROWS_PER_FILE))
                .selectExpr("id * " + PRIME + " % " + rows + " AS rank")
                .selectExpr("rank * " + range() + " + pmod(xxhash64(rank), " + range() + ") AS id")
                .selectExpr("id", "concat('u-', hex(id)) AS text_id", "int(id % 2) AS odd")
                .write()
                .parquet(folder + "/ids");
        double median = id((rows - 1) / 2) / 2.0 + id(rows / 2) / 2.0;
        spark.sql("SELECT " + rows + " AS ids, " + median + "D AS middle")
                .write()
                .parquet(folder + "/answers");
    }

    private long range() {
        return Long.MAX_VALUE / rows;
    }

    private long id(long rank) {
        return rank * range() + Math.floorMod(XXH64.hashLong(rank, SEED), range());
    }
}
