package org.primecube.io.columnar;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.primecube.io.scan.Split;

/** Finds a file's columns of the null type. The Parquet of Spark 3.5 drops that annotation, and shows them as integers with no statistics. */
final class ParquetNullColumns {
    private static final boolean ANNOTATED = Stream.of(LogicalTypeAnnotation.class.getDeclaredClasses())
            .anyMatch(type -> type.getSimpleName().equals("UnknownLogicalTypeAnnotation"));

    /** A file ends in the length of its footer and four magic bytes. */
    private static final int TAIL = 2 * Integer.BYTES;

    private ParquetNullColumns() {}

    /** The paths of those that the library has not marked. The footer is read again only where there may be one. */
    static List<List<String>> unmarked(ParquetFileReader reader, Split file, Configuration configuration)
            throws IOException {
        if (ANNOTATED
                || reader.getRowGroups().stream()
                        .flatMap(group -> group.getColumns().stream())
                        .noneMatch(ParquetNullColumns::mayBeNull)) {
            return List.of();
        }
        List<SchemaElement> leaves = footer(file, configuration).getSchema().stream()
                .filter(SchemaElement::isSetType)
                .toList();
        List<String[]> paths = reader.getFileMetaData().getSchema().getPaths();
        return IntStream.range(0, leaves.size() == paths.size() ? paths.size() : 0)
                .filter(place -> leaves.get(place).isSetLogicalType()
                        && leaves.get(place).getLogicalType().isSetUNKNOWN())
                .mapToObj(place -> List.of(paths.get(place)))
                .toList();
    }

    private static boolean mayBeNull(ColumnChunkMetaData chunk) {
        return !chunk.isEncrypted()
                && chunk.getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.INT32
                && chunk.getPrimitiveType().getLogicalTypeAnnotation() == null
                && (chunk.getStatistics() == null || chunk.getStatistics().isEmpty());
    }

    private static FileMetaData footer(Split file, Configuration configuration) throws IOException {
        try (FSDataInputStream input = file.open(configuration)) {
            input.seek(file.length() - TAIL);
            int length = Integer.reverseBytes(input.readInt());
            input.seek(file.length() - TAIL - length);
            return Util.readFileMetaData(new BufferedInputStream(input));
        }
    }
}
