package org.primecube.io;

import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.model.Source;
import org.primecube.script.Name;

/** Opens each table once. Several threads may open tables at the same time. */
public final class Sources {
    /** All that decides what a source holds. */
    private record Identity(
            String path, @Nullable String format, Map<String, String> options, Map<String, String> types) {}

    private final SparkSession spark;
    private final Map<String, SourceTable> replaced = new HashMap<>();
    private final Map<Identity, Once<SourceTable>> opened = new ConcurrentHashMap<>();
    private final Once<Configuration> configuration;
    private final Once<Broadcast<SerializableConfiguration>> sharedConfiguration;

    /** The {@code replaced} Datasets stand for the sources of these names, in any letter case. */
    public Sources(SparkSession spark, Map<String, Dataset<Row>> replaced) {
        this.spark = spark;
        replaced.forEach((name, rows) -> {
            if (this.replaced.put(Name.fold(name), SourceTable.of(rows)) != null) {
                throw new DefinitionException("two Datasets are given for the source '" + name + "'.");
            }
        });
        this.configuration = new Once<>(() -> spark.sessionState().newHadoopConf());
        this.sharedConfiguration = new Once<>(() -> JavaSparkContext.fromSparkContext(spark.sparkContext())
                .broadcast(new SerializableConfiguration(configuration.get())));
    }

    public SourceTable open(Source source) {
        SourceTable given = replaced.get(Name.fold(source.name()));
        if (given != null) {
            return given;
        }
        String path = source.path();
        if (path == null) {
            throw source.position()
                    .error("'" + source.name() + "' has no source. Name one in the model, or give it a Dataset.");
        }
        Name format = source.format();
        Map<String, String> types = source.types().entrySet().stream()
                .collect(toMap(
                        type -> Name.fold(type.getKey().text()),
                        type -> Name.fold(type.getValue().text()),
                        (first, second) -> first));
        Identity identity = new Identity(path, format == null ? null : format.text(), source.options(), types);
        return opened.computeIfAbsent(identity, unused -> new Once<>(() -> read(source, path)))
                .get();
    }

    private SourceTable read(Source source, String path) {
        try {
            SourceFiles files = SourceFiles.list(source, path, configuration.get());
            return switch (files.format(source)) {
                case PARQUET -> new ParquetSource(spark, source, files, configuration.get()).open();
                case CSV -> new CsvSource(spark, source, files, sharedConfiguration.get()).open();
            };
        } catch (IOException e) {
            throw new DefinitionException(
                    source.position().describe("cannot read '" + Locations.display(path) + "': " + e.getMessage()), e);
        }
    }
}
