package org.primecube.io;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.vector.FieldVector;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.StructType;

/** Reads the schemas of Arrow files. They do not say how many rows they have, so that is told from the width of a row. */
final class ArrowFooters implements TypedFormat {
    private static final long serialVersionUID = 1;
    private static final int LEAST_BYTES_A_VALUE = 4;

    @Override
    public Footer footer(Piece file, List<Piece> counted, Configuration configuration) throws IOException {
        StructType schema = new StructType();
        Map<String, String> unreadable = new HashMap<>();
        try (ArrowBatches batches = new ArrowBatches(file, configuration)) {
            for (FieldVector column : batches.root().getFieldVectors()) {
                FieldVector values = batches.values(column);
                Optional<ArrowValues> reader = ArrowValues.of(values);
                if (reader.isPresent()) {
                    schema = schema.add(column.getName(), reader.get().type());
                } else {
                    unreadable.put(column.getName(), values.getField().getType().toString());
                }
            }
        }
        return new Footer(schema, unreadable, file.length() / LEAST_BYTES_A_VALUE / Math.max(1, schema.size()));
    }
}
