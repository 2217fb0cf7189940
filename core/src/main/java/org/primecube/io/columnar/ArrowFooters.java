package org.primecube.io.columnar;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.primecube.io.StructFields;
import org.primecube.io.columnar.TypedFormat.Footer;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.StoredColumn;
import org.primecube.io.schema.StoredSchema;

/** Reads the schemas of Arrow files. They do not say how many rows they have, so that is told from the width of a row. */
final class ArrowFooters implements TypedFormat {
    private static final long serialVersionUID = 2;
    private static final int LEAST_BYTES_A_VALUE = 4;
    private static final int SAMPLED_ROWS = 1_000;

    private final boolean sampling;

    /** @param sampling whether to sample the columns of text, which takes a batch */
    ArrowFooters(boolean sampling) {
        this.sampling = sampling;
    }

    @Override
    public Footer footer(Split file, List<Split> sampled, Configuration configuration) throws IOException {
        List<StoredColumn> columns = new ArrayList<>();
        Map<String, String> unreadable = new HashMap<>();
        Map<String, List<Object>> samples = new HashMap<>();
        try (ArrowBatches batches = new ArrowBatches(file, configuration)) {
            int rows = sampling && sampled.contains(file) && batches.next()
                    ? batches.root().getRowCount()
                    : 0;
            for (ArrowBatches.Leaf leaf : batches.leaves()) {
                String name = StructFields.name(leaf.path());
                ArrowValues values = leaf.values();
                if (values == null) {
                    unreadable.put(name, leaf.type());
                    continue;
                }
                columns.add(new StoredColumn(leaf.path(), values.type(), false, false));
                IntStream.range(0, values.type().equals(DataTypes.StringType) ? Math.min(rows, SAMPLED_ROWS) : 0)
                        .mapToObj(values.value())
                        .filter(Objects::nonNull)
                        .findFirst()
                        .ifPresent(text -> samples.put(name, List.of(text.toString())));
            }
        }
        return new Footer(
                StoredSchema.of(columns, unreadable, new StructType(), StoredSchema.Access.NONE),
                file.length() / LEAST_BYTES_A_VALUE / Math.max(1, columns.size()),
                samples);
    }

    @Override
    public SplitRows rows(Split split, List<StoredColumn> columns, Configuration configuration) throws IOException {
        return new ArrowSplitRows(new ArrowBatches(split, configuration), columns);
    }

    @Override
    public Optional<FileFormat> sparkFormat() {
        return Optional.empty();
    }
}
