package org.primecube.spark.kernel.parquet;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.LongCodec;

/** Which Parquet columns the kernel decodes itself: those whose stored values Spark would take as they are. */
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
            FileMetaData file,
            List<BlockMetaData> rowGroups,
            String name,
            LongCodec codec,
            boolean flat,
            Calendars calendars) {
        List<ColumnDescriptor> named = file.getSchema().getColumns().stream()
                .filter(column -> String.join(".", column.getPath()).equalsIgnoreCase(name)
                        || column.getPath()[0].equalsIgnoreCase(name))
                .toList();
        if (named.size() != 1) {
            return Optional.empty();
        }
        ColumnDescriptor column = named.get(0);
        PrimitiveType type = column.getPrimitiveType();
        ColumnPath path = ColumnPath.get(column.getPath());
        boolean nanoseconds = flat && unit(type) == TimeUnit.NANOS;
        boolean julian = type.getPrimitiveTypeName() == PrimitiveTypeName.INT96;
        boolean anyDate = julian || nanoseconds || calendars.keepsDates(file);
        return Optional.of(column)
                .filter(any -> path.toDotString().equals(name)
                        && (flat || path.size() == 1)
                        && column.getMaxRepetitionLevel() == 0
                        && holds(type, codec, nanoseconds)
                        && (!julian || calendars.keepsInt96(file))
                        && rowGroups.stream()
                                .allMatch(rowGroup -> chunk(rowGroup, column)
                                        .filter(chunk -> isPlain(chunk, column)
                                                && chunk.getValueCount() == rowGroup.getRowCount()
                                                && (anyDate || isModern(chunk, codec)))
                                        .isPresent()));
    }

    static Optional<ColumnChunkMetaData> chunk(BlockMetaData rowGroup, ColumnDescriptor column) {
        for (ColumnChunkMetaData chunk : rowGroup.getColumns()) {
            if (Arrays.equals(chunk.getPath().toArray(), column.getPath())) {
                return Optional.of(chunk);
            }
        }
        return Optional.empty();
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

    /** The unit of a timestamp that is stored as a count. */
    static @Nullable TimeUnit unit(PrimitiveType type) {
        return type.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time ? time.getUnit() : null;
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
                meaning instanceof TimestampLogicalTypeAnnotation time
                        ? time.isAdjustedToUTC() == (codec.form() == LongCodec.Form.TIMESTAMP)
                                && (nanoseconds || time.getUnit() != TimeUnit.NANOS)
                        : stored == PrimitiveTypeName.INT96 && codec.form() == LongCodec.Form.TIMESTAMP;
            case FLOAT -> stored == PrimitiveTypeName.FLOAT;
            case DOUBLE -> stored == PrimitiveTypeName.DOUBLE;
            case TEXT -> LogicalTypeAnnotation.stringType().equals(meaning);
            case BOOLEAN -> stored == PrimitiveTypeName.BOOLEAN;
            case WIDE_DECIMAL ->
                meaning instanceof DecimalLogicalTypeAnnotation decimal
                        && decimal.getScale() == codec.scale()
                        && decimal.getPrecision() <= codec.precision()
                        && stored != PrimitiveTypeName.BINARY
                        && type.getTypeLength() <= 2 * Long.BYTES;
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
        long perDay = codec.form() == LongCodec.Form.DATE
                ? 1
                : unit(chunk.getPrimitiveType()) == TimeUnit.MILLIS ? MICROS_A_DAY / 1_000 : MICROS_A_DAY;
        return known != null
                && known.hasNonNullValue()
                && ((Number) known.genericGetMin()).longValue() >= FIRST_DAY * perDay;
    }
}
