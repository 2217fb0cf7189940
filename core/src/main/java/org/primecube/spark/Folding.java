package org.primecube.spark;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.primecube.algebra.Aggregate.Function;
import org.primecube.algebra.Type;
import org.primecube.algebra.Type.Kind;
import org.primecube.plan.Recipe;
import org.primecube.plan.Term;
import org.primecube.spark.exact.Numbers;
import org.primecube.spark.exact.Summaries;

/** One aggregate of a step as Spark's aggregate functions, over a group or over a window. */
record Folding(Recipe.Fold fold) {
    /** 10^16 numbers of this many digits add up within 38. */
    private static final int SAFE_DIGITS = 22;

    private Function function() {
        return fold.aggregation().function();
    }

    private Type type() {
        return fold.aggregation().type();
    }

    private boolean isSummary() {
        return Summaries.needed(function(), type());
    }

    /** What is aggregated, in each row of the frame. */
    Column input(Frame frame) {
        Term input = fold.input();
        return !fold.readsStates()
                        && (input.type().is(Kind.CONDITION) || input.type().is(Kind.NULL))
                ? new LocalExpressions(frame).as(Type.COUNT, input)
                : frame.column(input);
    }

    Column inGroup(Column input) {
        if (function() == Function.COUNT_DISTINCT && !fold.readsStates() && !fold.yieldsState()) {
            return functions.count_distinct(input);
        }
        return aggregate(input, UnaryOperator.identity());
    }

    Column inWindow(Column input, WindowSpec window) {
        return aggregate(input, aggregate -> aggregate.over(window));
    }

    private Column aggregate(Column input, UnaryOperator<Column> over) {
        if (isSummary()) {
            Type values = fold.aggregation().argument().type();
            Type portable = values.is(Kind.LOCAL_TIMESTAMP)
                    ? Type.TEXT
                    : values.is(Kind.CONDITION) || values.is(Kind.DATE) || values.is(Kind.TIMESTAMP)
                            ? Type.LONG
                            : values;
            Column state = over.apply(
                    fold.readsStates()
                            ? summaries().merge().apply(input)
                            : summaries().start(SparkTypes.held(portable)).apply(SparkTypes.portable(input, values)));
            return fold.yieldsState() ? state : finish(state);
        }
        return switch (function()) {
            case MIN -> over.apply(functions.min(input));
            case MAX -> over.apply(functions.max(input));
            case COUNT ->
                fold.readsStates()
                        ? functions.coalesce(over.apply(functions.sum(input)), lit(0L))
                        : over.apply(functions.count(input));
            default -> sum(input, over);
        };
    }

    /** Spark's sum gives null or fails on overflow, as ANSI mode has it. try_sum always gives null, which is then told from a sum of nothing. */
    private Column sum(Column input, UnaryOperator<Column> over) {
        if (type().is(Kind.DOUBLE) || Numbers.isLong(type())) {
            return over.apply(functions.sum(input));
        }
        Column wide = input.cast(SparkTypes.held(type()));
        if (fold.aggregation().argument().type().precision() <= SAFE_DIGITS) {
            return over.apply(functions.sum(wide));
        }
        String measure = fold.output().name();
        Column overflow = SparkTypes.<Long>apply(over.apply(functions.count(wide)), SparkTypes.held(type()), count -> {
            if (Objects.equals(count, 0L)) {
                return null;
            }
            throw Numbers.overflow(measure);
        });
        return functions.coalesce(over.apply(functions.try_sum(wide)), overflow);
    }

    /** The value of a state. */
    Column finish(Column state) {
        return isSummary() ? udf(summaries().finish(), SparkTypes.held(type())).apply(state) : state;
    }

    private Summaries summaries() {
        return new Summaries(
                function(), fold.aggregation().fraction(), type(), fold.output().name());
    }
}
