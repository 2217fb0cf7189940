package org.primecube.io.sink;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.io.Locations;
import org.primecube.io.TableName;
import org.primecube.io.scan.TableFormat;

/**
 * What {@code describe table} says of a table, which every catalog answers.
 *
 * @param partitions the columns whose values are the partitions; none where a partition is a function of a column
 */
record TableDescription(Optional<TableFormat> format, Optional<Path> folder, List<String> partitions) {
    static Optional<TableDescription> of(SparkSession spark, TableName table) {
        if (!spark.catalog().tableExists(table.sql())) {
            return Optional.empty();
        }
        List<String> partitions = new ArrayList<>();
        Map<String, String> details = new HashMap<>();
        String section = "";
        for (Row row : spark.sql("describe table extended " + table.sql()).collectAsList()) {
            String key = Objects.toString(row.get(0), "");
            String value = Objects.toString(row.get(1), "");
            if (key.startsWith("# ") && value.isEmpty()) {
                section = key;
            } else if (section.equals("# Detailed Table Information")) {
                details.put(key, value);
            } else if (section.equals("# Partition Information") && !value.isEmpty() && !key.equals("# col_name")) {
                partitions.add(key.replaceFirst("^`(.*)`$", "$1").replace("``", "`"));
            }
        }
        return Optional.of(new TableDescription(
                TableFormat.named(details.get("Provider")),
                Optional.ofNullable(details.get("Location"))
                        .filter(location -> !location.isEmpty())
                        .map(Locations::parse),
                partitions));
    }
}
