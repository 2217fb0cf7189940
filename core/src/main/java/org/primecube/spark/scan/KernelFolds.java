package org.primecube.spark.scan;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.function.Functions;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.state.CodedSummary;
import org.primecube.algebra.state.DistinctSketch;
import org.primecube.algebra.state.Summary;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;
import org.primecube.model.Origin;
import org.primecube.plan.ir.Aggregation;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.TableMembers;
import org.primecube.spark.exact.Summaries;
import org.primecube.spark.frame.Folding;
import org.primecube.spark.frame.Star;
import org.primecube.spark.kernel.aggregate.Accumulator;
import org.primecube.spark.kernel.aggregate.ExactReduction;
import org.primecube.spark.kernel.aggregate.LeastTuple;
import org.primecube.spark.kernel.aggregate.Reduction;
import org.primecube.spark.kernel.aggregate.Summarizing;
import org.primecube.spark.kernel.expression.Formula;
import org.primecube.spark.kernel.expression.Part;
import org.primecube.spark.kernel.vector.Vector;

/** The aggregates that the kernel has, and their accumulators. */
final class KernelFolds {
    private KernelFolds() {}

    /** Why the kernel cannot run a scan, if it cannot. */
    static Optional<String> obstacle(Star star, Recipe.Scan scan) {
        if (!star.settings().kernel()) {
            return Optional.of("the kernel is off");
        }
        return scan.folds().stream()
                .filter(fold -> !suits(fold.aggregation()))
                .findFirst()
                .map(fold ->
                        "the kernel has no " + fold.aggregation().function().name() + " for '"
                                + fold.output().name() + "'");
    }

    /** For an aggregate of facts. */
    static boolean suits(Aggregation aggregation) {
        if (aggregation.argument().node() instanceof Node.Place place) {
            return place.levels().stream()
                    .allMatch(level -> TableMembers.needsNoTable(level)
                            && (level.parents().isEmpty()
                                    || !(level.dimension().origin() instanceof Origin.FactColumns)));
        }
        return suits(aggregation.function(), aggregation.argument(), term -> false);
    }

    /** For an aggregate of a table's rows. */
    static boolean suits(Recipe.Fold fold, Formulas.Source rows) {
        Aggregation aggregation = fold.aggregation();
        Type wanted =
                fold.readsStates() ? aggregation.type() : aggregation.argument().type();
        return fold.input().type().equals(wanted)
                && !(aggregation.argument().node() instanceof Node.Place)
                && !(isSummary(fold) && (fold.readsStates() || wanted.is(Kind.TEXT)))
                && suits(aggregation.function(), fold.input(), rows::isChecked);
    }

    private static boolean suits(AggregateFunction function, Term argument, Predicate<Term> checked) {
        Type type = argument.type();
        if (function.merge() != AggregateFunction.Merge.STATE) {
            return function.counts()
                    ? Formulas.canCompare(argument, checked) || type.is(Kind.TEXT)
                    : Formulas.fitsUnlessOverflow(argument, checked);
        }
        Summary state = function.newState(type, BigDecimal.ZERO);
        return type.is(Kind.TEXT)
                ? state instanceof DistinctSketch
                : state instanceof CodedSummary && Formulas.fits(argument) && !type.is(Kind.LOCAL_TIMESTAMP);
    }

    private static boolean isSummary(Recipe.Fold fold) {
        return fold.aggregation().function().needsState(fold.aggregation().type());
    }

    static boolean isCountedAtOnce(Recipe.Fold fold) {
        return fold.aggregation().function().equals(Functions.COUNT_DISTINCT) && !fold.yieldsState();
    }

    /** Whether what the kernel makes is the output itself, as one code. */
    static boolean isNumber(Recipe.Fold fold) {
        return !(fold.input().node() instanceof Node.Place)
                && (!isSummary(fold) || isCountedAtOnce(fold))
                && fold.output().type().equals(fold.aggregation().type());
    }

    static Accumulator.Factory accumulator(Recipe.Fold fold, Formulas formulas) {
        if (fold.input().node() instanceof Node.Place place) {
            List<Part> parts = place.levels().stream()
                    .flatMap(level -> formulas.key(level).stream())
                    .toList();
            return () -> new LeastTuple(parts);
        }
        AggregateFunction function = fold.aggregation().function();
        Type type = fold.aggregation().type();
        String measure = fold.output().name();
        Part argument = argument(fold, formulas);
        if (isSummary(fold)) {
            Summaries kind = new Folding(fold).summaries();
            Summarizing.Yield result = isCountedAtOnce(fold) ? Summarizing.Yield.COUNT : Summarizing.Yield.STATE;
            return () -> new Summarizing(argument, kind, result);
        }
        if (type.is(Kind.EXACT) && (!function.equals(Functions.COUNT) || fold.readsStates())) {
            return () -> new ExactReduction(function.merge(), argument.formula(), type, measure);
        }
        return () -> new Reduction(function, argument);
    }

    /** What a row adds: null where it does not count, but 0 to a sum of counts. */
    private static Part argument(Recipe.Fold fold, Formulas formulas) {
        Part input = formulas.part(fold.input());
        boolean count = fold.aggregation().function().equals(Functions.COUNT);
        Formula nothing = new Formula.Constant(count && fold.readsStates() ? 0 : Vector.NULL);
        Formula value = input.formula();
        if (count && !Formulas.fits(fold.input())) {
            value = new Formula.Choice(
                    new Formula.Condition(Operator.IS_NULL, value, value), nothing, new Formula.Constant(1));
        }
        Term counted = fold.counted();
        return new Part(
                counted == null || counted.isOne() ? value : new Formula.Choice(formulas.of(counted), value, nothing),
                input.coding());
    }
}
