package org.primecube.io.columnar;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.PartitioningAwareFileIndex;
import org.primecube.io.Locations;
import org.primecube.io.scan.SourceFiles;
import org.primecube.io.scan.Split;

/** A few values of a caller's Dataset or a catalog table, where that is just Parquet files and so a footer has them. */
public final class DatasetSamples {
    private DatasetSamples() {}

    public static Map<String, List<Object>> of(Dataset<Row> rows) {
        String[] names = PlainFiles.of(rows)
                .filter(files -> PlainFiles.isParquet(files) && files.location() instanceof PartitioningAwareFileIndex)
                .map(files -> files.location().inputFiles())
                .orElse(new String[0]);
        if (names.length == 0) {
            return Map.of();
        }
        try {
            Configuration configuration = rows.sparkSession().sessionState().newHadoopConf();
            Path path = new Path(URI.create(names[0]));
            Split file = Split.whole(new SourceFiles.Entry(
                    Locations.fileSystem(path, configuration).getFileStatus(path), path, List.of()));
            return new ParquetFooters(rows.sparkSession(), Set.of())
                    .footer(file, List.of(file), configuration)
                    .samples();
        } catch (IOException | RuntimeException e) {
            // Samples only save a look at the rows, which reports a real fault. The Dataset may hold credentials that
            // we lack.
            return Map.of();
        }
    }
}
