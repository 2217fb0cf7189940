package org.primecube.store;

import java.util.function.UnaryOperator;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Keeps notes in the metadata of a manifest's first column, which the first release passes over, so that the format stays as it is. */
final class SchemaMarks {
    private SchemaMarks() {}

    static StructType with(StructType schema, UnaryOperator<MetadataBuilder> marks) {
        StructField[] fields = schema.fields().clone();
        fields[0] = new StructField(
                fields[0].name(),
                fields[0].dataType(),
                fields[0].nullable(),
                marks.apply(new MetadataBuilder().withMetadata(fields[0].metadata()))
                        .build());
        return new StructType(fields);
    }
}
