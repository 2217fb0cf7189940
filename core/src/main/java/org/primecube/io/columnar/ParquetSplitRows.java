package org.primecube.io.columnar;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.parquet.VersionParser;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.InternalValues;
import org.primecube.io.schema.StoredColumn;

/** Reads the columns of a Parquet file that Spark cannot, with the decoders of Parquet's own library. */
final class ParquetSplitRows implements SplitRows {
    private static final PrimitiveConverter UNUSED = new PrimitiveConverter() {};

    private final ParquetFileReader file;
    private final List<ColumnDescriptor> columns = new ArrayList<>();
    private final List<Function<ColumnReader, Object>> decoders = new ArrayList<>();
    private final ColumnReader[] readers;
    private int rowGroup;
    private long left;

    ParquetSplitRows(ParquetFileReader file, List<StoredColumn> wanted) {
        this.file = file;
        this.readers = new ColumnReader[wanted.size()];
        MessageType schema = file.getFileMetaData().getSchema();
        MessageType requested = new MessageType(schema.getName());
        for (StoredColumn column : wanted) {
            ColumnDescriptor found = schema.getColumnDescription(column.path().toArray(String[]::new));
            columns.add(found);
            decoders.add(decoder(found.getPrimitiveType(), column.type()));
            requested = requested.union(new MessageType(schema.getName(), only(schema, column.path())));
        }
        file.setRequestedSchema(requested);
    }

    private static Type only(GroupType parent, List<String> path) {
        Type field = parent.getType(path.get(0));
        return path.size() == 1
                ? field
                : field.asGroupType().withNewFields(only(field.asGroupType(), path.subList(1, path.size())));
    }

    @Override
    public boolean next(@Nullable Object[] values) throws IOException {
        while (left == 0) {
            if (rowGroup == file.getRowGroups().size()) {
                return false;
            }
            start(rowGroup++);
        }
        for (int place = 0; place < readers.length; place++) {
            ColumnReader reader = readers[place];
            if (reader.getCurrentDefinitionLevel() == columns.get(place).getMaxDefinitionLevel()) {
                values[place] = decoders.get(place).apply(reader);
            }
            reader.consume();
        }
        left--;
        return true;
    }

    private void start(int place) throws IOException {
        left = file.getRowGroups().get(place).getRowCount();
        if (left > 0 && readers.length > 0) {
            PageReadStore pages = file.readRowGroup(place);
            Arrays.setAll(
                    readers,
                    own -> new ColumnReaderImpl(
                            columns.get(own), pages.getPageReader(columns.get(own)), UNUSED, writer()));
        }
    }

    private VersionParser.@Nullable ParsedVersion writer() {
        try {
            return VersionParser.parse(file.getFileMetaData().getCreatedBy());
        } catch (VersionParser.VersionParseException | RuntimeException e) {
            return null;
        }
    }

    private static Function<ColumnReader, Object> decoder(PrimitiveType stored, DataType type) {
        LogicalTypeAnnotation meaning = stored.getLogicalTypeAnnotation();
        boolean unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
        return switch (stored.getPrimitiveTypeName()) {
            case BOOLEAN -> ColumnReader::getBoolean;
            case FLOAT -> ColumnReader::getFloat;
            case DOUBLE -> ColumnReader::getDouble;
            case INT32 -> {
                LongFunction<Object> value = integer(type, meaning);
                yield reader ->
                        value.apply(unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
            }
            case INT64 -> {
                LongFunction<Object> value = integer(type, meaning);
                yield reader -> unsigned
                        ? Decimal.apply(new BigDecimal(Long.toUnsignedString(reader.getLong())), 20, 0)
                        : value.apply(reader.getLong());
            }
            case BINARY, FIXED_LEN_BYTE_ARRAY, INT96 -> {
                Function<byte[], Object> value = bytes(type);
                yield reader -> value.apply(reader.getBinary().getBytes());
            }
        };
    }

    private static LongFunction<Object> integer(DataType type, @Nullable LogicalTypeAnnotation meaning) {
        if (type instanceof DecimalType decimal) {
            return digits -> Decimal.apply(digits, decimal.precision(), decimal.scale());
        }
        if (meaning instanceof TimestampLogicalTypeAnnotation time && !type.equals(DataTypes.LongType)) {
            return switch (time.getUnit()) {
                case MILLIS -> count -> Math.multiplyExact(count, 1_000);
                case MICROS -> count -> count;
                case NANOS -> count -> Math.floorDiv(count, 1_000);
            };
        }
        return InternalValues.integer(type);
    }

    private static Function<byte[], Object> bytes(DataType type) {
        if (type instanceof DecimalType decimal) {
            return digits -> Decimal.apply(
                    new BigDecimal(new BigInteger(digits), decimal.scale()), decimal.precision(), decimal.scale());
        }
        if (type.equals(DataTypes.DoubleType)) {
            return half -> InternalValues.half((short) (half[1] << Byte.SIZE | (half[0] & 0xFF)));
        }
        return type.equals(DataTypes.StringType) ? InternalValues::uuid : raw -> raw;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
