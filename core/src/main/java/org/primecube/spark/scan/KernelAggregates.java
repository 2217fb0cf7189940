package org.primecube.spark.scan;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.function.Functions;
import org.primecube.algebra.state.AggregateState;
import org.primecube.algebra.state.CodedState;
import org.primecube.algebra.state.DistinctSketch;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.TableDimension;
import org.primecube.spark.exact.StateFunctions;
import org.primecube.spark.frame.AggregateCompiler;
import org.primecube.spark.frame.QueryContext;
import org.primecube.spark.kernel.aggregate.Accumulator;
import org.primecube.spark.kernel.aggregate.DistinctCount;
import org.primecube.spark.kernel.aggregate.ExactPercentile;
import org.primecube.spark.kernel.aggregate.ExactReduction;
import org.primecube.spark.kernel.aggregate.LeastTuple;
import org.primecube.spark.kernel.aggregate.Reduction;
import org.primecube.spark.kernel.aggregate.StateAccumulator;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Decides which aggregates the kernel can run, and makes their accumulators. */
final class KernelAggregates {
    private KernelAggregates() {}

    /** Why the kernel cannot run a scan, if it cannot. */
    static Optional<String> obstacle(QueryContext query, PlanOperator.Scan scan) {
        if (!query.settings().kernel()) {
            return Optional.of("the kernel is off");
        }
        return scan.calls().stream()
                .filter(call -> !suits(call.aggregation()) && !countsValues(call))
                .findFirst()
                .map(call ->
                        "the kernel has no " + call.aggregation().function().name() + " for '"
                                + call.output().name() + "'");
    }

    /** A distinct count that is finished in the scan needs no set, so it takes any value that can be a key. */
    private static boolean countsValues(PlanOperator.AggregateCall call) {
        Type type = call.aggregation().argument().type();
        return isCountedAtOnce(call)
                && !(call.input().node() instanceof Node.Place)
                && (type.is(Kind.TEXT) || type.is(Kind.EXACT) || type.is(Kind.LOCAL_TIMESTAMP));
    }

    /** Whether the kernel gives the aggregate's value, and not a state that Spark finishes. */
    static boolean isFinished(PlanOperator.AggregateCall call) {
        return isCountedAtOnce(call)
                || (call.aggregation().function().equals(Functions.PERCENTILE) && !call.yieldsState());
    }

    /** Whether the kernel can run this aggregate over facts. */
    static boolean suits(Aggregation aggregation) {
        if (aggregation.argument().node() instanceof Node.Place place) {
            return place.levels().stream()
                    .allMatch(level -> TableDimension.needsNoTable(level)
                            && (level.parents().isEmpty() || !level.dimension().isDegenerate()));
        }
        return suits(aggregation.function(), aggregation.argument());
    }

    /** Whether the kernel can run this aggregate over the rows of a table that it has made. */
    static boolean suits(PlanOperator.AggregateCall call, KernelCompiler.Source rows) {
        Aggregation aggregation = call.aggregation();
        Type wanted =
                call.readsStates() ? aggregation.type() : aggregation.argument().type();
        return call.input().type().equals(wanted)
                && !(aggregation.argument().node() instanceof Node.Place)
                && !(needsState(call) && (call.readsStates() || wanted.is(Kind.TEXT)))
                && !(isMasked(call) && new VectorForms(rows::isBoolean).failsEagerly(call.input()))
                && suits(aggregation.function(), call.input());
    }

    private static boolean isMasked(PlanOperator.AggregateCall call) {
        Term counted = call.counted();
        return counted != null && !counted.isOne();
    }

    private static boolean suits(AggregateFunction function, Term argument) {
        Type type = argument.type();
        if (function.merge() != AggregateFunction.Merge.STATE) {
            return function.counts() || !(type.is(Kind.QUOTIENT) || type.is(Kind.OTHER));
        }
        AggregateState state = function.newState(type, BigDecimal.ZERO);
        return type.is(Kind.TEXT)
                ? state instanceof DistinctSketch
                : state instanceof CodedState && KernelCompiler.fits(argument) && !type.is(Kind.LOCAL_TIMESTAMP);
    }

    private static boolean needsState(PlanOperator.AggregateCall call) {
        return call.aggregation().function().needsState(call.aggregation().type());
    }

    static boolean isCountedAtOnce(PlanOperator.AggregateCall call) {
        return call.aggregation().function().equals(Functions.COUNT_DISTINCT) && !call.yieldsState();
    }

    /** Whether what the kernel makes is the output itself, as one code. */
    static boolean isNumber(PlanOperator.AggregateCall call) {
        return !(call.input().node() instanceof Node.Place)
                && (!needsState(call) || isCountedAtOnce(call))
                && !call.output().type().is(Kind.TEXT)
                && call.output().type().equals(call.aggregation().type());
    }

    /** @param spread whether the rows may be too many for one task to merge a set or a list of their values */
    static Accumulator.Factory accumulator(PlanOperator.AggregateCall call, KernelCompiler compiler, boolean spread) {
        if (call.input().node() instanceof Node.Place place) {
            List<CodedExpression> parts = place.levels().stream()
                    .flatMap(level -> compiler.key(level).stream())
                    .toList();
            return () -> new LeastTuple(parts);
        }
        AggregateFunction function = call.aggregation().function();
        Type type = call.aggregation().type();
        String measure = call.output().name();
        CodedExpression argument = argument(call, compiler);
        if (isCountedAtOnce(call)) {
            return new DistinctCount.Factory(argument, spread);
        }
        if (isFinished(call)) {
            return new ExactPercentile.Factory(
                    argument.expression(),
                    call.aggregation().fraction(),
                    call.aggregation().argument().type(),
                    type,
                    measure,
                    spread);
        }
        if (needsState(call)) {
            StateFunctions kind = new AggregateCompiler(call).stateFunctions();
            return () -> new StateAccumulator(argument, kind);
        }
        if (type.is(Kind.EXACT) && (!function.equals(Functions.COUNT) || call.readsStates())) {
            return () -> new ExactReduction(function.merge(), argument.expression(), type, measure);
        }
        return () -> new Reduction(function, argument);
    }

    /** What a row adds: null where it does not count, but 0 to a sum of counts. */
    private static CodedExpression argument(PlanOperator.AggregateCall call, KernelCompiler compiler) {
        Term term = call.input();
        boolean count = call.aggregation().function().equals(Functions.COUNT);
        VectorExpression nothing = new VectorExpression.Constant(count && call.readsStates() ? 0 : Vector.NULL);
        CodedExpression input;
        if (count && !KernelCompiler.fits(term)) {
            input = new CodedExpression(
                    new VectorExpression.Choice(compiler.isNull(term), nothing, new VectorExpression.Constant(1)),
                    LongCodec.INT);
        } else if (term.type().is(Kind.EXACT) && !needsState(call)) {
            // A reduction takes numbers of any width, and has no use for their codec.
            input = new CodedExpression(compiler.of(term), LongCodec.INT);
        } else {
            input = compiler.part(term);
        }
        if (!isMasked(call)) {
            return input;
        }
        VectorExpression counted = compiler.of(requireNonNull(call.counted()));
        return new CodedExpression(
                input.codec().usesDictionary()
                        ? new VectorExpression.Masked(counted, input.expression())
                        : new VectorExpression.Choice(counted, input.expression(), nothing),
                input.codec());
    }
}
