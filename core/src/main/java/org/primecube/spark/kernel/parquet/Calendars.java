package org.primecube.spark.kernel.parquet;

import java.io.Serializable;
import java.util.Map;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.primecube.io.ScalaCollections;
import scala.Tuple2;

/**
 * Tells whether Spark takes a file's dates and instants as they are stored. It rebases those of its own older releases from the Julian
 * calendar, and goes by a setting for the files of other writers.
 *
 * @param foreignDates whether the setting takes other writers' dates and instants as they are
 * @param foreignInt96 the same for INT96
 * @param readsInt96 whether INT96 is taken for an instant at all
 * @param shiftsInt96 whether the INT96 of writers other than Parquet's Java library is moved to the session's time zone
 */
public record Calendars(boolean foreignDates, boolean foreignInt96, boolean readsInt96, boolean shiftsInt96)
        implements Serializable {
    public static Calendars of(HadoopFsRelation files, SQLConf conf) {
        return new Calendars(
                isCorrected(files, conf, "datetimeRebaseMode"),
                isCorrected(files, conf, "int96RebaseMode"),
                conf.isParquetINT96AsTimestamp(),
                conf.isParquetINT96TimestampConversion());
    }

    private static boolean isCorrected(HadoopFsRelation files, SQLConf conf, String name) {
        for (Tuple2<?, ?> option : ScalaCollections.itemsOf(files, "options", Tuple2.class)) {
            if (name.equalsIgnoreCase(option._1().toString())) {
                return "CORRECTED".equals(option._2());
            }
        }
        return "CORRECTED".equalsIgnoreCase(conf.getConfString("spark.sql.parquet." + name + "InRead"));
    }

    boolean keepsDates(FileMetaData file) {
        return keeps(file, "3.0.0", "org.apache.spark.legacyDateTime", foreignDates);
    }

    boolean keepsInt96(FileMetaData file) {
        return readsInt96
                && (!shiftsInt96 || String.valueOf(file.getCreatedBy()).startsWith("parquet-mr"))
                && keeps(file, "3.1.0", "org.apache.spark.legacyINT96", foreignInt96);
    }

    /** Spark compares the versions as texts. */
    private static boolean keeps(FileMetaData file, String since, String legacyKey, boolean foreign) {
        Map<String, String> keys = file.getKeyValueMetaData();
        String version = keys.get("org.apache.spark.version");
        return version == null ? foreign : version.compareTo(since) >= 0 && keys.get(legacyKey) == null;
    }
}
