package org.primecube.io.columnar;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.io.StructFields;
import org.primecube.io.columnar.TypedFormat.Footer;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.InternalValues;
import org.primecube.io.schema.StoredColumn;
import org.primecube.io.schema.StoredSchema;

/** Reads the footers of Parquet files ourselves, which saves Spark's job for the schema. */
final class ParquetFooters implements TypedFormat {
    private static final long serialVersionUID = 2;
    private static final String NANOS_AS_LONG = "spark.sql.legacy.parquet.nanosAsLong";

    /**
     * All that decides a file's columns.
     *
     * @param split the columns in BYTE_STREAM_SPLIT, which Spark cannot decode
     * @param valued the columns that may have a value
     */
    private record Shape(String schema, Set<List<String>> split, Set<List<String>> valued) implements Serializable {}

    private final HashSet<String> named;
    private final HashMap<String, String> settings = new HashMap<>();
    private final ConcurrentHashMap<Shape, StoredSchema> converted = new ConcurrentHashMap<>();

    /** @param named see {@link StructFields#isColumn} */
    ParquetFooters(SparkSession spark, Set<String> named) {
        this.named = new HashSet<>(named);
        for (String setting :
                List.of("spark.sql.parquet.binaryAsString", "spark.sql.parquet.int96AsTimestamp", NANOS_AS_LONG)) {
            settings.put(setting, spark.conf().get(setting));
        }
        // A timestamp with no zone must stay one, whatever the session would make of it.
        settings.put("spark.sql.parquet.inferTimestampNTZ.enabled", "true");
    }

    @Override
    public Footer footer(Split file, List<Split> sampled, Configuration configuration) throws IOException {
        try (ParquetFileReader reader = open(file, configuration)) {
            MessageType schema = reader.getFileMetaData().getSchema();
            Shape shape = new Shape(schema.toString(), new HashSet<>(), new HashSet<>());
            for (BlockMetaData group : reader.getRowGroups()) {
                group.getColumns().forEach(chunk -> note(chunk, shape));
            }
            ParquetNullColumns.unmarked(reader, file, configuration).forEach(shape.valued()::remove);
            StoredSchema stored = converted.computeIfAbsent(shape, absent -> convert(schema, shape));
            return new Footer(
                    stored, reader.getRecordCount(), sampled.contains(file) ? bounds(reader, stored) : Map.of());
        }
    }

    @Override
    public SplitRows rows(Split split, List<StoredColumn> columns, Configuration configuration) throws IOException {
        return new ParquetSplitRows(open(split, configuration), columns);
    }

    @Override
    public Optional<FileFormat> sparkFormat() {
        return Optional.of(new ParquetFileFormat());
    }

    private static ParquetFileReader open(Split split, Configuration configuration) throws IOException {
        ParquetReadOptions.Builder options = HadoopReadOptions.builder(configuration, split.path());
        if (!split.equals(split.whole())) {
            options.withRange(split.start(), split.end());
        }
        FileStatus status = new FileStatus(split.length(), false, 0, 0, 0, split.path());
        return ParquetFileReader.open(HadoopInputFile.fromStatus(status, configuration), options.build());
    }

    private static void note(ColumnChunkMetaData chunk, Shape shape) {
        List<String> path = List.of(chunk.getPath().toArray());
        // The details of an encrypted column take its key, which a reader of other columns need not have.
        Statistics<?> known = chunk.isEncrypted() ? null : chunk.getStatistics();
        if (known == null || known.hasNonNullValue() || known.getNumNulls() != chunk.getValueCount()) {
            shape.valued().add(path);
        }
        if (!chunk.isEncrypted() && chunk.getEncodings().contains(Encoding.BYTE_STREAM_SPLIT)) {
            shape.split().add(path);
        }
    }

    /** The least and the greatest value of each column in the first row group. */
    private static Map<String, List<Object>> bounds(ParquetFileReader reader, StoredSchema schema) {
        Map<String, List<Object>> bounds = new HashMap<>();
        for (BlockMetaData group : reader.getRowGroups().stream().limit(1).toList()) {
            for (ColumnChunkMetaData column : group.getColumns()) {
                Statistics<?> statistics = column.isEncrypted() ? null : column.getStatistics();
                if (statistics != null && statistics.hasNonNullValue()) {
                    bounds.put(
                            column.getPath().toDotString(),
                            List.of(sample(statistics.genericGetMin()), sample(statistics.genericGetMax())));
                }
            }
        }
        // The bounds of UUIDs and nanoseconds are not values as we read them.
        schema.columns().stream().filter(column -> !column.bySpark()).forEach(column -> bounds.remove(column.name()));
        return bounds;
    }

    private static Object sample(Object bound) {
        return bound instanceof Number number
                ? (Object) number.longValue()
                : bound instanceof Binary text ? text.toStringUsingUTF8() : bound;
    }

    /** Whether a field is a struct, and not a list or a map. */
    private static boolean isStruct(Type field) {
        return !field.isPrimitive()
                && !field.isRepetition(Type.Repetition.REPEATED)
                && field.getLogicalTypeAnnotation() == null;
    }

    private StoredSchema convert(MessageType schema, Shape shape) {
        SQLConf session = new SQLConf();
        settings.forEach(session::setConfString);
        ParquetToSparkSchemaConverter converter = new ParquetToSparkSchemaConverter(session);
        List<StoredColumn> columns = new ArrayList<>();
        Map<String, String> unreadable = new HashMap<>();
        columns(schema, List.of()).forEach(column -> {
            List<String> path = column.getKey();
            Type field = column.getValue();
            boolean single = field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
            boolean split = shape.split().stream()
                    .anyMatch(own -> own.size() >= path.size()
                            && own.subList(0, path.size()).equals(path));
            Optional<DataType> own = single ? ownType(field.getLogicalTypeAnnotation()) : Optional.empty();
            Optional<DataType> type = own.or(() -> sparkType(converter, field)).filter(any -> single || !split);
            boolean allNull = single && !shape.valued().contains(path);
            type.ifPresentOrElse(
                    found -> columns.add(new StoredColumn(path, found, own.isEmpty() && !split, allNull)),
                    () -> unreadable.put(StructFields.name(path), describe(field)));
        });
        return StoredSchema.of(columns, unreadable, new StructType(), StoredSchema.Access.BY_NAME);
    }

    private Stream<Map.Entry<List<String>, Type>> columns(GroupType group, List<String> above) {
        return group.getFields().stream().flatMap(field -> {
            List<String> path = StructFields.child(above, field.getName());
            Stream<Map.Entry<List<String>, Type>> whole = Stream.of(Map.entry(path, field));
            return isStruct(field)
                    ? Stream.concat(
                            whole.filter(any -> StructFields.isColumn(path, named)), columns(field.asGroupType(), path))
                    : whole;
        });
    }

    private static String describe(Type field) {
        LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
        return meaning != null
                ? meaning.toString()
                : field.isPrimitive()
                        ? field.asPrimitiveType().getPrimitiveTypeName().name()
                        : isStruct(field) ? "STRUCT" : "LIST";
    }

    /** The type of a column that Spark does not read. By name, since the Parquet of Spark 3.5 lacks some. */
    private Optional<DataType> ownType(@Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof TimestampLogicalTypeAnnotation time
                && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS
                && !Boolean.parseBoolean(settings.get(NANOS_AS_LONG))) {
            return Optional.of(time.isAdjustedToUTC() ? DataTypes.TimestampType : DataTypes.TimestampNTZType);
        }
        return switch (String.valueOf(meaning)) {
            case "UUID" -> Optional.of(DataTypes.StringType);
            case "FLOAT16" -> Optional.of(DataTypes.DoubleType);
            case "UNKNOWN" -> Optional.of(DataTypes.NullType);
            default -> Optional.empty();
        };
    }

    private static Optional<DataType> sparkType(ParquetToSparkSchemaConverter converter, Type field) {
        try {
            return Optional.of(converter
                            .convert(new MessageType("file", field))
                            .fields()[0]
                            .dataType()
                            .asNullable())
                    .filter(InternalValues::isKnown);
        } catch (Exception e) {
            // Spark refuses a type with a checked exception that it does not declare, and a wide decimal with another.
            return Optional.empty();
        }
    }
}
