package org.primecube.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.primecube.DataException;
import org.primecube.io.SourceFiles.Entry;
import org.primecube.model.Source;

/** Opens Parquet files as a bare relation. The driver reads a few footers, which saves Spark's job for the schema. */
final class ParquetSource {
    private static final int SAMPLED_FOOTERS = 8;

    private record Footer(MessageType schema, long rows, long bytes) {}

    private final SparkSession spark;
    private final Source source;
    private final SourceFiles files;
    private final Configuration configuration;

    ParquetSource(SparkSession spark, Source source, SourceFiles files, Configuration configuration) {
        this.spark = spark;
        this.source = source;
        this.files = files;
        this.configuration = configuration;
    }

    SourceTable open() throws IOException {
        if (!source.types().isEmpty()) {
            throw source.position().error("`types` is for text files. A Parquet file states its own types.");
        }
        Map<String, ColumnProfile> partitions = partitions();
        List<Footer> footers = sampleFooters();
        String[] roots = files.roots().stream()
                .map(root -> Locations.escape(root.toString()))
                .toArray(String[]::new);
        StructType schema = footers.stream().map(Footer::schema).distinct().count() == 1
                        && !source.options().containsKey("mergeSchema")
                ? convert(footers.get(0).schema())
                : reader(partitions)
                        .option("mergeSchema", "true")
                        .parquet(roots)
                        .schema();
        StructType whole = new StructType();
        for (var field : schema.fields()) {
            if (partitions.keySet().stream().noneMatch(field.name()::equalsIgnoreCase)) {
                whole = whole.add(field);
            }
        }
        for (var partition : partitions.entrySet()) {
            whole = whole.add(partition.getKey(), partition.getValue().type());
        }
        double rowsPerByte = (double) footers.stream().mapToLong(Footer::rows).sum()
                / footers.stream().mapToLong(Footer::bytes).sum();
        long rows = Math.round(rowsPerByte * files.bytes());
        Dataset<Row> all = reader(partitions).schema(whole).parquet(roots);
        return new SourceTable(all, () -> rows)
                .withFiles(files.listing(all, some -> only(some, all.schema(), partitions)));
    }

    private Dataset<Row> only(List<Entry> some, StructType schema, Map<String, ColumnProfile> partitions) {
        DataFrameReader reader = reader(partitions).schema(schema);
        if (!partitions.isEmpty()) {
            reader = reader.option("basePath", some.get(0).root().toString());
        }
        return reader.parquet(some.stream()
                .map(file -> Locations.escape(file.path().toString()))
                .toArray(String[]::new));
    }

    /** Left to itself, Spark silently skips the files in folders that are not partitions. */
    private DataFrameReader reader(Map<String, ColumnProfile> partitions) {
        return spark.read().option("recursiveFileLookup", partitions.isEmpty()).options(source.options());
    }

    /** A timestamp with no zone must stay one, whatever the session would make of it. */
    private StructType convert(MessageType schema) {
        SQLConf settings = spark.sessionState().conf().clone();
        settings.setConfString("spark.sql.parquet.inferTimestampNTZ.enabled", "true");
        return new ParquetToSparkSchemaConverter(settings).convert(schema);
    }

    /** The columns in folder names, typed as in a text file: Spark would read zip=01103 as 1103, and 0.1 as a double. */
    private Map<String, ColumnProfile> partitions() {
        Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
        Entry first = files.files().get(0);
        List<String> expected = partitionColumns(first);
        for (Entry file : files.files()) {
            if (!partitionColumns(file).equals(expected)
                    || (!expected.isEmpty() && file.folders().size() != expected.size())) {
                throw new DataException("the folders of '" + Locations.display(file.path())
                        + "' do not fit the partition columns " + expected + " of '" + Locations.display(first.path())
                        + "'. Move the file, or choose the files with a glob.");
            }
            for (int index = 0; index < expected.size(); index++) {
                String value = file.folders().get(index).split("=", 2)[1];
                ColumnProfile profile = profiles.computeIfAbsent(expected.get(index), unused -> new ColumnProfile());
                if (!value.equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME())) {
                    profile.add(ExternalCatalogUtils.unescapePathName(value));
                }
            }
        }
        return profiles;
    }

    private static List<String> partitionColumns(Entry file) {
        return file.folders().stream()
                .filter(folder -> folder.contains("="))
                .map(folder -> ExternalCatalogUtils.unescapePathName(folder.split("=", 2)[0]))
                .toList();
    }

    /** Evenly spread, with the first and the last, between which a schema is likeliest to have grown. */
    private List<Footer> sampleFooters() throws IOException {
        List<Entry> all = files.files();
        int count = Math.min(SAMPLED_FOOTERS, all.size());
        List<Footer> footers = new ArrayList<>();
        for (long sample = 0; sample < count; sample++) {
            footers.add(footer(all.get((int) (sample * (all.size() - 1) / Math.max(1, count - 1)))));
        }
        return footers;
    }

    private Footer footer(Entry file) throws IOException {
        try (ParquetFileReader reader = ParquetFileReader.open(
                HadoopInputFile.fromStatus(file.status(), configuration),
                HadoopReadOptions.builder(configuration).build())) {
            return new Footer(
                    reader.getFileMetaData().getSchema(),
                    reader.getRecordCount(),
                    file.status().getLen());
        } catch (RuntimeException e) {
            // Parquet has no exception type for a file that is cut short or of another format.
            throw new DataException(
                    "cannot read '" + Locations.display(file.path()) + "' as Parquet: " + e.getMessage(), e);
        }
    }
}
