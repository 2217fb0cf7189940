package org.primecube.plan.rule;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Table;
import org.primecube.plan.ir.Term;
import org.primecube.plan.ir.Terms;

/**
 * Computes windows and ranks on the rows that they read. A finer table is first grouped into those rows, and the result is joined back, so
 * no window reads the facts again. Windows over one span are one step.
 */
record AttachWindows(Terms terms) {
    Table attach(Table input, Set<Term> wanted) {
        Map<Object, List<Term>> steps = wanted.stream()
                .collect(Collectors.groupingBy(
                        term -> term.node() instanceof Node.Window window
                                ? List.of(window.from(), window.scope(), window.span())
                                : term,
                        LinkedHashMap::new,
                        Collectors.toList()));
        Table table = input;
        for (List<Term> together : steps.values()) {
            Grain grain = together.get(0).grain();
            Set<Term> read = together.stream()
                    .flatMap(term -> ((Node.Global) term.node()).reads().stream())
                    .flatMap(term -> term.stored().stream())
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            Table rows = MergeStates.to(terms, table, grain, read, List.of());
            Table computed = rows.then(recipe(rows, together));
            Map<Term, Term> taken = new LinkedHashMap<>();
            together.forEach(term -> taken.put(term, term));
            table = rows.equals(table)
                    ? computed
                    : table.then(new Recipe.Join(table, computed, Map.of(), taken, Recipe.Join.Unmatched.KEPT));
        }
        return table;
    }

    private static Recipe recipe(Table rows, List<Term> together) {
        Term first = together.get(0);
        if (first.node() instanceof Node.Rank rank) {
            return new Recipe.Rank(rows, rank.scope(), rank.counted(), rank.order(), first);
        }
        Node.Window window = (Node.Window) first.node();
        List<Recipe.Fold> folds = together.stream()
                .map(term -> {
                    Node.Window each = (Node.Window) term.node();
                    return new Recipe.Fold(term, each.aggregation(), each.input(), each.counted());
                })
                .toList();
        // Where all rows have one place, the span is the whole group.
        return window.span().place().isOne()
                ? new Recipe.Spread(rows, window.scope(), folds)
                : new Recipe.Slide(rows, window.scope(), window.span(), folds);
    }
}
