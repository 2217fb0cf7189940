package org.primecube.spark.kernel.parquet;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.primecube.spark.kernel.vector.LongCodec;

/** Which Parquet columns the kernel decodes itself: those whose stored values are the codes, with no conversion that Spark might make. */
final class ParquetSupport {
    /** Old writers count days and times before 1900 by another calendar. */
    private static final long FIRST_DAY = LocalDate.of(1901, 1, 1).toEpochDay();

    private static final long MICROS_A_DAY = 86_400_000_000L;
    private static final Set<String> ENCODINGS =
            Set.of("PLAIN", "PLAIN_DICTIONARY", "RLE_DICTIONARY", "RLE", "BIT_PACKED");

    private ParquetSupport() {}

    /**
     * The file's column of exactly this name, if it can be decoded in all these row groups.
     *
     * @param flat see {@link org.primecube.io.columnar.TypedFileFormat#FLAT}
     */
    static Optional<ColumnDescriptor> column(
            MessageType schema, List<BlockMetaData> rowGroups, String name, LongCodec codec, boolean flat) {
        List<ColumnDescriptor> named = schema.getColumns().stream()
                .filter(column -> String.join(".", column.getPath()).equalsIgnoreCase(name)
                        || column.getPath()[0].equalsIgnoreCase(name))
                .toList();
        if (named.size() != 1) {
            return Optional.empty();
        }
        ColumnDescriptor column = named.get(0);
        PrimitiveType type = column.getPrimitiveType();
        ColumnPath path = ColumnPath.get(column.getPath());
        boolean nanoseconds = flat && isNanoseconds(type);
        return Optional.of(column)
                .filter(any -> path.toDotString().equals(name)
                        && (flat || path.size() == 1)
                        && column.getMaxRepetitionLevel() == 0
                        && holds(type, codec, nanoseconds)
                        && rowGroups.stream()
                                .flatMap(rowGroup -> rowGroup.getColumns().stream())
                                .filter(chunk -> chunk.getPath().equals(path))
                                .allMatch(chunk -> isPlain(chunk, column) && (nanoseconds || isModern(chunk, codec))));
    }

    /** The part of a group that leads to these columns. */
    static List<Type> prune(GroupType group, List<ColumnDescriptor> columns, int depth) {
        List<Type> kept = new ArrayList<>();
        for (Type field : group.getFields()) {
            List<ColumnDescriptor> below = columns.stream()
                    .filter(column -> column.getPath()[depth].equals(field.getName()))
                    .toList();
            if (!below.isEmpty()) {
                kept.add(
                        field.isPrimitive()
                                ? field
                                : field.asGroupType().withNewFields(prune(field.asGroupType(), below, depth + 1)));
            }
        }
        return kept;
    }

    static boolean isNanoseconds(PrimitiveType type) {
        return type.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
                && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS;
    }

    private static boolean holds(PrimitiveType type, LongCodec codec, boolean nanoseconds) {
        PrimitiveTypeName stored = type.getPrimitiveTypeName();
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        return switch (codec.form()) {
            case BYTE -> LogicalTypeAnnotation.intType(Byte.SIZE, true).equals(meaning);
            case SHORT -> LogicalTypeAnnotation.intType(Short.SIZE, true).equals(meaning);
            case INT ->
                meaning == null
                        ? stored == PrimitiveTypeName.INT32
                        : meaning.equals(LogicalTypeAnnotation.intType(Integer.SIZE, true));
            case LONG ->
                meaning == null
                        ? stored == PrimitiveTypeName.INT64
                        : meaning.equals(LogicalTypeAnnotation.intType(Long.SIZE, true));
            case DECIMAL ->
                LogicalTypeAnnotation.decimalType(codec.scale(), codec.precision())
                                .equals(meaning)
                        && stored != PrimitiveTypeName.BINARY
                        && (stored != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY || type.getTypeLength() <= Long.BYTES);
            case DATE -> LogicalTypeAnnotation.dateType().equals(meaning);
            case TIMESTAMP, LOCAL_TIMESTAMP ->
                LogicalTypeAnnotation.timestampType(
                                codec.form() == LongCodec.Form.TIMESTAMP,
                                nanoseconds
                                        ? LogicalTypeAnnotation.TimeUnit.NANOS
                                        : LogicalTypeAnnotation.TimeUnit.MICROS)
                        .equals(meaning);
            case FLOAT -> stored == PrimitiveTypeName.FLOAT;
            case DOUBLE -> stored == PrimitiveTypeName.DOUBLE;
            case TEXT -> LogicalTypeAnnotation.stringType().equals(meaning);
            case BOOLEAN, WIDE_DECIMAL -> false;
        };
    }

    /**
     * Whether the chunk is unencrypted and in encodings that the kernel decodes. Nulls must be marked in RLE, but writers also list
     * BIT_PACKED for the levels that a column does not have.
     */
    private static boolean isPlain(ColumnChunkMetaData chunk, ColumnDescriptor column) {
        if (chunk.isEncrypted()) {
            return false;
        }
        Set<String> encodings =
                chunk.getEncodings().stream().map(Encoding::name).collect(Collectors.toSet());
        return !encodings.isEmpty()
                && ENCODINGS.containsAll(encodings)
                && (column.getMaxDefinitionLevel() == 0
                        || encodings.contains("RLE")
                        || !encodings.contains("BIT_PACKED"));
    }

    private static boolean isModern(ColumnChunkMetaData chunk, LongCodec codec) {
        if (codec.form() != LongCodec.Form.DATE && codec.form() != LongCodec.Form.TIMESTAMP) {
            return true;
        }
        Statistics<?> known = chunk.getStatistics();
        return known != null
                && known.hasNonNullValue()
                && ((Number) known.genericGetMin()).longValue()
                        >= FIRST_DAY * (codec.form() == LongCodec.Form.DATE ? 1 : MICROS_A_DAY);
    }
}
