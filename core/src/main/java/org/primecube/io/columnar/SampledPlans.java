package org.primecube.io.columnar;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.primecube.io.scan.SampleMismatch;
import org.primecube.io.scan.Split;
import org.primecube.io.schema.StoredSchema;

/** Reads a file that the driver has not opened by the plan of a sampled file that has the scan's columns in the same way. */
final class SampledPlans implements TypedFileFormat.Plans {
    private static final long serialVersionUID = 1L;

    private final HashMap<StoredSchema, SplitReader.Plan> plans;

    SampledPlans(Map<StoredSchema, SplitReader.Plan> plans) {
        this.plans = new HashMap<>(plans);
    }

    @Override
    public SplitReader.Plan of(PartitionedFile split, SplitReader.Scan scan) {
        Split file = new Split(split.toPath().toUri(), List.of(), split.fileSize(), 0, split.fileSize());
        StoredSchema own;
        try {
            own = scan.reader()
                    .footer(file, List.of(), scan.configuration().value().value())
                    .schema();
        } catch (IOException | RuntimeException e) {
            throw SampleMismatch.of(file.path(), e);
        }
        return plans.entrySet().stream()
                .filter(sample -> sample.getKey().standsFor(own, scan.fields()))
                .findFirst()
                .orElseThrow(() -> SampleMismatch.of(file.path(), null))
                .getValue();
    }
}
