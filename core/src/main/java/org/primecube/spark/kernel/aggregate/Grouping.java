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
 * @param partitions how many parts its groups are hashed into
 */
public record Grouping(
        List<VectorExpression> conditions,
        List<CodedExpression> keys,
        int partitionKeys,
        List<Accumulator.Factory> aggregates,
        int partitions,
        Sizing sizing)
        implements Serializable {
    public enum Sizing {
        /** The partitions are as given, each is a task, and nothing runs until the table is read. */
        FIXED,
        /** The facts are read at once, and the partitions and tasks then follow from the size of what they gave. */
        MEASURED
    }

    /** A grouping of a table's rows by some of its keys, given by their places. */
    static Grouping ofKeys(
            Grouping table,
            List<Integer> places,
            int partitionKeys,
            List<Accumulator.Factory> aggregates,
            int partitions,
            Sizing sizing) {
        return new Grouping(
                List.of(),
                places.stream()
                        .map(place -> CodedExpression.of(new VectorExpression.Input(
                                place, table.keys().get(place).codec(), true)))
                        .toList(),
                partitionKeys,
                aggregates,
                partitions,
                sizing);
    }

    /** A block's keys come first, so this grouping reads the same blocks. */
    Grouping withoutAggregates() {
        return new Grouping(conditions, keys, partitionKeys, List.of(), partitions, sizing);
    }

    Grouping withPartitions(int count) {
        return new Grouping(conditions, keys, partitionKeys, aggregates, count, Sizing.FIXED);
    }

    /** The types of its columns: the keys, then the aggregates. */
    public List<DataType> types() {
        return Stream.concat(
                        keys.stream().map(key -> key.codec().type()),
                        aggregates.stream().flatMap(aggregate -> aggregate.create().types().stream()))
                .toList();
    }
}
