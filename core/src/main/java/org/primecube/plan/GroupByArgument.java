package org.primecube.plan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.primecube.algebra.Aggregate.Function;
import org.primecube.algebra.Operator;
import org.primecube.algebra.Type;
import org.primecube.model.CubeSchema;
import org.primecube.plan.Recipe.Fold;

/**
 * Moves the costly part of an aggregate from the facts to their groups, by grouping on one more column first:
 *
 * <pre>
 * count_distinct(text)  =  the number of groups by text
 * sum(a / b)            =  Σ over the groups by b of sum(a) / b
 * </pre>
 *
 * <p>Those groups are spread over the tasks like any others, so no task holds all the texts.
 */
record GroupByArgument(Terms terms, Statistics statistics) {
    /** The further key, and what is summed for each of its values. */
    private record Split(Term key, List<Aggregation> inner) {}

    private Optional<Split> split(Aggregation aggregation) {
        Term argument = aggregation.argument();
        if (aggregation.function() == Function.COUNT_DISTINCT && argument.type().equals(Type.TEXT)) {
            return Optional.of(new Split(argument, List.of())).filter(split -> statistics.sharesPass(List.of()));
        }
        if (aggregation.function() != Function.SUM
                || !argument.is(Operator.DIVIDE)
                || !argument.node().operands().stream()
                        .allMatch(operand -> operand.type().is(Type.Kind.EXACT))) {
            return Optional.empty();
        }
        Aggregation dividends =
                Aggregation.of(Function.SUM, argument.node().operands().get(0));
        Term divisor = argument.node().operands().get(1);
        return Optional.of(new Split(divisor, List.of(dividends)))
                .filter(split -> statistics.sharesPass(List.of(dividends, Aggregation.of(Function.MIN, divisor))));
    }

    /** Those of the wanted columns that this applies to. */
    Set<Term> applicable(Set<Term> wanted) {
        return Passes.only(
                wanted,
                term -> MergeStates.aggregation(term).flatMap(this::split).isPresent());
    }

    /** Adds a column to the table of the other aggregates. */
    Table join(Table table, CubeSchema cube, Set<Term> tests, Term wanted) {
        Aggregation aggregation = MergeStates.aggregation(wanted).orElseThrow();
        Split split = split(aggregation).orElseThrow();
        List<Fold> inner = split.inner().stream()
                .map(sum -> new Fold(terms.finished(sum), sum, sum.argument()))
                .toList();
        Table finer = table.then(new Recipe.Scan(cube, List.copyOf(tests), List.of(split.key()), inner));
        Fold outer = !inner.isEmpty()
                ? new Fold(
                        wanted,
                        aggregation,
                        terms.local(Operator.DIVIDE, inner.get(0).output(), split.key()))
                : new Fold(
                        wanted,
                        wanted.node() instanceof Node.State ? aggregation : Aggregation.of(Function.COUNT, split.key()),
                        split.key());
        Table column = table.then(new Recipe.Group(finer, List.of(), List.of(outer), List.of()));
        return table.then(new Recipe.Join(table, column, Map.of(), Map.of(wanted, wanted), Recipe.Join.Unmatched.KEPT));
    }
}
