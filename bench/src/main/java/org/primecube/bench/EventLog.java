package org.primecube.bench;

import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A click log with a folder for each day, in the order of time. Each value is a function of the row's number, so a size has one log.
 * Users, cities and pages are skewed. There is about a user for 5 rows, a session for 5, and a page for 10.
 */
record EventLog(long rows, int days, int filesPerDay) {
    private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);
    private static final long MICROS_PER_DAY = Duration.ofDays(1).toNanos() / 1000;
    private static final int MOST_TASKS = 60;

    void write(SparkSession spark, String folder) {
        long files = (long) days * filesPerDay;
        events(spark)
                .write()
                .partitionBy("day")
                .option("maxRecordsPerFile", (rows + files - 1) / files)
                .parquet(folder);
    }

    private Dataset<Row> events(SparkSession spark) {
        // The tasks divide the days, and a row's day is cut as `range` cuts, so that one task writes all of a day.
        int tasks = BigInteger.valueOf(days).gcd(BigInteger.valueOf(MOST_TASKS)).intValue();
        return spark.range(0, rows, 1, tasks)
                .selectExpr(
                        "id",
                        "int(((id + 1) * " + days + " - 1) div " + rows + ") AS day",
                        skewed(rows / 4, 2, uniform("id", 1)) + " AS visitor",
                        skewed(rows / 10, 3, uniform("id", 2)) + " AS page",
                        "id div 5 + pmod(xxhash64(id, 3), 1000) AS visit",
                        uniform("id", 4) + " AS device")
                .selectExpr("*", skewed(5000, 3, uniform("visitor", 5)) + " AS city")
                .selectExpr(
                        "timestamp_micros(" + FIRST_DAY.toEpochDay() * MICROS_PER_DAY + " + bigint((id + 1) / " + rows
                                + " * " + days * MICROS_PER_DAY + ") - 10 - pmod(xxhash64(id, 6), 1000)) AS ts",
                        sometimes(0.95, 7, "xxhash64(visitor, 8)") + " AS user_id",
                        "concat('s-', hex(xxhash64(visit, 9))) AS session_id",
                        "concat('country-', city % 40) AS country",
                        "concat('region-', city % 400) AS region",
                        "concat('city-', city) AS city",
                        "concat('section-', page % 50) AS section",
                        "concat('/section-', page % 50, '/page-', page) AS page",
                        "CASE WHEN device < 0.55 THEN 'phone' WHEN device < 0.85 THEN 'desktop'"
                                + " WHEN device < 0.95 THEN 'tablet' WHEN device < 0.98 THEN 'tv' END AS device",
                        uniform("visit", 10) + " < 0.1 AS is_bot",
                        sometimes(0.97, 11, "int(" + exponential(8000, 12) + ")") + " AS dwell_ms",
                        exponential(120, 13) + " AS latency",
                        uniform("id", 14) + " AS scroll",
                        sometimes(0.3, 15, exponential(2, 16)) + " AS bid",
                        sometimes(0.4, 17, wideDecimal(18)) + " AS revenue",
                        "date_add(DATE '" + FIRST_DAY + "', day) AS day");
    }

    /** A double from 0 up to 1. Each salt gives an independent one. */
    private static String uniform(String column, int salt) {
        return "(shiftrightunsigned(xxhash64(" + column + ", " + salt + "), 11) / " + (1L << 53) + ")";
    }

    /** A number below {@code count}. The higher the power, the more often it is a small one. */
    private static String skewed(long count, int power, String uniform) {
        return "bigint(" + count + " * pow(" + uniform + ", " + power + "))";
    }

    private static String exponential(int mean, int salt) {
        return "-" + mean + " * ln(1 - " + uniform("id", salt) + ")";
    }

    /** An amount below 1,000 that uses all ten places. */
    private static String wideDecimal(int salt) {
        return "cast(cast(pmod(xxhash64(id, " + salt
                + "), 10000000000000) AS decimal(13,0)) * 0.0000000001 AS decimal(38,10))";
    }

    /** The value in this share of the rows, and null in the others. */
    private static String sometimes(double share, int salt, String value) {
        return "if(" + uniform("id", salt) + " < " + share + ", " + value + ", NULL)";
    }
}
