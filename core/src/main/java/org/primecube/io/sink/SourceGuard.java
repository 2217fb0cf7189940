package org.primecube.io.sink;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Locations;
import org.primecube.io.SessionTables;
import org.primecube.io.TableName;
import org.primecube.io.sink.Destination.Shape;
import org.primecube.model.Source;

/**
 * Keeps results out of sources, where they would destroy facts or be read as facts by the next run.
 *
 * @param store the folder of the stored aggregates
 * @param datasets the caller's own sources, by name
 */
public record SourceGuard(
        SparkSession spark, List<Source> sources, @Nullable Source store, Map<String, Dataset<Row>> datasets) {
    /** Whether a folder of Parquet files is, holds or lies in a source. */
    public static boolean overlaps(String folder, Source source, Configuration configuration) throws IOException {
        String location = source.path();
        return location != null
                && new Footprint(Locations.parse(folder), List.of("part-00000.parquet"), configuration)
                        .overlaps(location);
    }

    void check(Destination destination, Configuration configuration) throws IOException {
        Footprint footprint = new Footprint(destination.path(), contents(destination), configuration);
        for (Source source : sources) {
            Optional<TableName> table = table(source);
            TableName written = destination.table();
            if (written != null && table.filter(written::is).isPresent()) {
                throw destination.refusal("it is the source of " + source.name() + ". Write another table.");
            }
            String location = table.flatMap(new SessionTables(spark)::folder)
                    .map(folder -> Locations.escape(folder.toString()))
                    .orElse(source.path());
            if (location != null && footprint.overlaps(location)) {
                throw refusal(destination, "the source of " + source.name(), Locations.unescape(location));
            }
            String name = source.table();
            if (location == null
                    && name != null
                    && table.filter(TableName::isInSessionCatalog).isPresent()
                    && spark.catalog().tableExists(name)) {
                // It is a view.
                checkFiles(source.name(), spark.table(name), footprint, destination);
            }
        }
        String aggregates = store == null ? null : store.path();
        if (aggregates != null && footprint.overlaps(aggregates)) {
            throw refusal(destination, "the model's store of aggregates", Locations.unescape(aggregates));
        }
        for (Map.Entry<String, Dataset<Row>> dataset : datasets.entrySet()) {
            checkFiles(dataset.getKey(), dataset.getValue(), footprint, destination);
        }
    }

    private static void checkFiles(String source, Dataset<Row> rows, Footprint footprint, Destination destination)
            throws IOException {
        for (String file : rows.inputFiles()) {
            Path path = new Path(URI.create(file));
            if (footprint.meets(path)) {
                throw refusal(destination, "the source of " + source, path);
            }
        }
    }

    private Optional<TableName> table(Source source) {
        return Optional.ofNullable(source.jdbc() == null ? source.table() : null)
                .map(name -> TableName.resolve(spark, TableName.split(name)));
    }

    private static List<String> contents(Destination destination) {
        Layout layout = destination.layout();
        return destination.shape() == Shape.FILE
                ? List.of()
                : Stream.concat(
                                layout.partitions().stream().map(column -> PartitionNames.folder(column, "0")),
                                Stream.of("part-00000." + layout.format().extension()))
                        .toList();
    }

    private static RuntimeException refusal(Destination destination, String what, Object where) {
        return destination.refusal(
                "it is, holds or lies in " + what + ", '" + Locations.display(where) + "'. Write somewhere else.");
    }
}
