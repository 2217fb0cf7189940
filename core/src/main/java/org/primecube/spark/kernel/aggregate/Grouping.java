package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression;

/**
 * One table that a pass makes: the facts in which all the conditions hold, grouped by the keys.
 *
 * @param partitionKeys how many of the keys, from the first, decide a group's partition
 * @param partitions how many tasks merge it
 */
public record Grouping(
        List<VectorExpression> conditions,
        List<CodedExpression> keys,
        int partitionKeys,
        List<Accumulator.Factory> aggregates,
        int partitions)
        implements Serializable {
    /** The types of its columns: the keys, then the aggregates. */
    public List<DataType> types() {
        return Stream.concat(
                        keys.stream().map(key -> key.codec().type()),
                        aggregates.stream().flatMap(aggregate -> aggregate.create().types().stream()))
                .toList();
    }
}
