package org.primecube.io;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;

/** Reads the footers of Parquet files ourselves, which saves Spark's job for the schema. */
final class ParquetFooters implements TypedFormat {
    private static final long serialVersionUID = 1;

    private final HashMap<String, String> settings = new HashMap<>();
    private final ConcurrentHashMap<String, Footer> converted = new ConcurrentHashMap<>();

    ParquetFooters(SparkSession spark) {
        for (String setting : List.of(
                "spark.sql.parquet.binaryAsString",
                "spark.sql.parquet.int96AsTimestamp",
                "spark.sql.legacy.parquet.nanosAsLong")) {
            settings.put(setting, spark.conf().get(setting));
        }
        // A timestamp with no zone must stay one, whatever the session would make of it.
        settings.put("spark.sql.parquet.inferTimestampNTZ.enabled", "true");
    }

    @Override
    public Footer footer(Piece file, List<Piece> counted, Configuration configuration) throws IOException {
        boolean count = counted.contains(file);
        ParquetReadOptions options = HadoopReadOptions.builder(configuration)
                .withMetadataFilter(
                        count ? ParquetMetadataConverter.NO_FILTER : ParquetMetadataConverter.SKIP_ROW_GROUPS)
                .build();
        FileStatus status = new FileStatus(file.length(), false, 0, 0, 0, file.path());
        try (ParquetFileReader reader =
                ParquetFileReader.open(HadoopInputFile.fromStatus(status, configuration), options)) {
            MessageType schema = reader.getFileMetaData().getSchema();
            Footer footer = converted.computeIfAbsent(schema.toString(), absent -> convert(schema));
            return new Footer(
                    footer.schema(), footer.unreadable(), count ? reader.getRecordCount() : -1, bounds(reader));
        }
    }

    /** The least and the greatest value of each column in the first row group. */
    private static Map<String, List<Object>> bounds(ParquetFileReader reader) {
        Map<String, List<Object>> bounds = new HashMap<>();
        for (BlockMetaData group : reader.getRowGroups().stream().limit(1).toList()) {
            for (ColumnChunkMetaData column : group.getColumns()) {
                Statistics<?> statistics = column.getStatistics();
                if (statistics != null && statistics.hasNonNullValue()) {
                    bounds.put(
                            column.getPath().toDotString(),
                            List.of(sample(statistics.genericGetMin()), sample(statistics.genericGetMax())));
                }
            }
        }
        return bounds;
    }

    private static Object sample(Object bound) {
        return bound instanceof Number number
                ? (Object) number.longValue()
                : bound instanceof Binary text ? text.toStringUsingUTF8() : bound;
    }

    private Footer convert(MessageType schema) {
        SQLConf session = new SQLConf();
        settings.forEach(session::setConfString);
        ParquetToSparkSchemaConverter converter = new ParquetToSparkSchemaConverter(session);
        StructType readable = new StructType();
        Map<String, String> unreadable = new HashMap<>();
        for (Type column : schema.getFields()) {
            try {
                readable = readable.add(converter.convert(new MessageType(schema.getName(), column))
                        .fields()[0]);
            } catch (Exception e) {
                // Spark does not declare this checked exception.
                if (!(e instanceof AnalysisException)) {
                    throw e;
                }
                unreadable.put(column.getName(), String.valueOf(column.getLogicalTypeAnnotation()));
            }
        }
        return new Footer(readable, unreadable, -1);
    }
}
