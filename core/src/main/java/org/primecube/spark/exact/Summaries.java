package org.primecube.spark.exact;

import org.primecube.algebra.Aggregate.Function;
import org.primecube.algebra.state.DistinctSketch;
import org.primecube.algebra.state.DistinctValues;
import org.primecube.algebra.state.Histogram;
import org.primecube.algebra.state.Plain;
import org.primecube.algebra.state.QuotientSum;
import org.primecube.algebra.state.Summary;
import org.primecube.algebra.type.Numbers;
import org.primecube.algebra.type.Type;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Summary} of one aggregate, as Spark functions on states that are held as bytes.
 *
 * @param result the type of the finished aggregate
 */
public record Summaries(
        Function function,
        BigDecimal fraction,
        Type values,
        Type result,
        String measure,
        Boundary.@Nullable Shape boundary)
        implements Serializable {
    /** An approximate percentile is that of the values rounded to this many digits: within 0.05% of the exact one. */
    private static final MathContext APPROXIMATE = new MathContext(4);

    /** Whether an aggregate with this result needs a summary. Otherwise its state is just its value so far. */
    public static boolean needed(Function function, Type result) {
        return function == Function.SUM
                ? result.equals(Type.QUOTIENT)
                : function != Function.COUNT && !function.isExtreme();
    }

    public Summary empty() {
        return switch (function) {
            case COUNT_DISTINCT -> new DistinctValues();
            case APPROX_COUNT_DISTINCT -> new DistinctSketch();
            case PERCENTILE -> new Histogram(fraction, MathContext.UNLIMITED, values);
            case APPROX_PERCENTILE -> new Histogram(fraction, APPROXIMATE, values);
            case CLOSING, OPENING -> new Boundary(requireNonNull(boundary), result);
            default -> needed(function, result) ? new QuotientSum() : new Plain(function);
        };
    }

    /** The aggregate function from values of this type to a state. */
    public UserDefinedFunction start(DataType held) {
        return aggregate(held, (summary, value) -> summary.add(Numbers.fromSpark(value)));
    }

    /** The state of one value, or of none. */
    public UDF1<@Nullable Object, byte[]> single() {
        return value -> {
            Summary summary = empty();
            if (value != null) {
                summary.add(Numbers.fromSpark(value));
            }
            return summary.state();
        };
    }

    /** The aggregate function from states to a state. */
    public UserDefinedFunction merge() {
        return aggregate(DataTypes.BinaryType, (summary, state) -> summary.merge((byte[]) state));
    }

    public UDF1<byte @Nullable [], @Nullable Object> finish() {
        return state -> {
            Summary summary = empty();
            if (state != null) {
                summary.merge(state);
            }
            Object value = summary.finish();
            return value == null ? null : Numbers.toSpark(value, result, measure);
        };
    }

    private UserDefinedFunction aggregate(DataType input, SummaryAggregator.Intake intake) {
        return functions.udaf(new SummaryAggregator(this, intake), Encoders.row(new StructType().add("value", input)));
    }
}
