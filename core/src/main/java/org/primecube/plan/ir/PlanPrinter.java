package org.primecube.plan.ir;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Literals;

/** Describes the passes over the data, one numbered step a line. */
public final class PlanPrinter {
    private static final int LARGEST_SHOWN = 40;
    private static final int LONGEST_TEST = 200;

    private PlanPrinter() {}

    /** {@code method} says how a scan is run, and {@code notes} what goes under a step. */
    public static String print(Plan plan, Function<Table, String> method, Function<Table, List<String>> notes) {
        List<Table> steps = plan.steps().stream()
                .filter(step -> !(step.recipe() instanceof Recipe.Define))
                .toList();
        StringBuilder text = new StringBuilder();
        for (Table step : steps) {
            List<String> inputs = step.recipe().inputs().stream()
                    .map(input -> "(" + (steps.indexOf(shown(input)) + 1) + ")")
                    .toList();
            text.append("(")
                    .append(steps.indexOf(step) + 1)
                    .append(") ")
                    .append(describe(step, inputs))
                    .append(step.recipe() instanceof Recipe.Scan ? " [" + method.apply(step) + "]" : "")
                    .append('\n');
            notes.apply(step).forEach(note -> text.append(note.indent(4)));
        }
        return text.toString();
    }

    private static Table shown(Table table) {
        return table.recipe() instanceof Recipe.Define define ? shown(define.input()) : table;
    }

    private static String describe(Table table, List<String> inputs) {
        Recipe recipe = table.recipe();
        if (recipe instanceof Recipe.Scan scan) {
            return "scan " + scan.cube() + where(scan.tests()) + ", grouped by " + table.grain()
                    + scan.keys().stream().map(key -> ", " + term(key)).collect(joining()) + folds(scan.folds());
        }
        if (recipe instanceof Recipe.Stored stored) {
            return "read aggregate " + stored.entry().name() + " of "
                    + stored.demand().cube() + ", " + stored.entry().rows() + " rows by "
                    + stored.entry().grain();
        }
        if (recipe instanceof Recipe.TableMembers members) {
            return "list the members of " + members.dimension();
        }
        if (recipe instanceof Recipe.SourceRows rows) {
            return "read the facts of " + rows.cube() + where(rows.tests());
        }
        String input = inputs.get(0);
        if (recipe instanceof Recipe.Filter filter) {
            return "filter " + input + " where " + term(filter.condition());
        } else if (recipe instanceof Recipe.Group group) {
            return "group " + input + " by " + table.grain()
                    + group.keys().stream().map(key -> ", " + key.name()).collect(joining()) + folds(group.folds());
        } else if (recipe instanceof Recipe.Spread spread) {
            return "total " + input + " by " + spread.scope() + " and join back" + folds(spread.folds());

        } else if (recipe instanceof Recipe.Slide slide) {
            return "slide over " + input + " along " + slide.span().place().grain() + " within " + slide.scope()
                    + folds(slide.folds());
        } else if (recipe instanceof Recipe.Rank rank) {
            return "rank " + input + " within " + rank.scope() + " by "
                    + rank.order().stream().map(key -> term(key.term())).collect(joining(", "));
        } else if (recipe instanceof Recipe.Align align) {
            return "match the members of " + input + " from one " + align.parent() + " to the next";
        } else if (recipe instanceof Recipe.EveryDay) {
            return "list " + table.grain() + " from the first to the last of " + input;
        } else if (recipe instanceof Recipe.Product) {
            return "pair every row of " + input + " with every row of " + inputs.get(1);
        } else if (recipe instanceof Recipe.Unpack) {
            return "name the first cell of each row of " + input;
        } else if (recipe instanceof Recipe.Join join) {
            return "join " + input + " with " + inputs.get(1) + " on "
                    + join.right().grain()
                    + join.equal().keySet().stream()
                            .map(key -> ", " + key.name())
                            .collect(joining());
        }
        return (recipe instanceof Recipe.Union ? "unite " : "take columns of ") + String.join(" and ", inputs);
    }

    private static String where(List<Term> tests) {
        return tests.isEmpty() ? "" : tests.stream().map(PlanPrinter::term).collect(joining(" and ", " where ", ""));
    }

    private static String folds(List<Recipe.Fold> folds) {
        return folds.isEmpty()
                ? ""
                : folds.stream()
                        .map(fold -> aggregation(fold.aggregation()))
                        .distinct()
                        .collect(joining(", ", ": ", ""));
    }

    public static String aggregation(Aggregation aggregation) {
        return aggregation.function().name() + "(" + term(aggregation.argument()) + ")";
    }

    private static String term(Term term) {
        Node node = term.node();
        if (node instanceof Node.Constant constant) {
            return term.isOne() ? "1" : Literals.print(constant.value());
        } else if (node instanceof Node.Test test) {
            String text = test.test().toString();
            return text.length() > LONGEST_TEST ? text.substring(0, LONGEST_TEST) + "…" : text;
        } else if (node instanceof Node.Selector selector) {
            return "level(" + selector.level() + ")";
        } else if (node instanceof Node.Total total
                && total.aggregation().argument().stored().size() <= 1
                && total.aggregation().argument().stored().stream()
                        .noneMatch(inner -> inner.node() instanceof Node.Total nested && nested.from() != null)) {
            return aggregation(total.aggregation());
        } else if (term.is(Operator.NOT)
                && node.operands().get(0).is(Operator.IS_NULL)
                && node.operands().get(0).node().operands().get(0).node() instanceof Node.Lookup lookup) {
            return lookup.grain() + " is among " + term.name();
        } else if (node instanceof Node.FactColumn column) {
            return Literals.name(column.name());
        } else if (node instanceof Node.Local local && term.size() <= LARGEST_SHOWN) {
            List<String> operands = local.operands().stream()
                    .map(operand -> operand.node().operands().size() == 2 ? "(" + term(operand) + ")" : term(operand))
                    .toList();
            String symbol = local.operator().symbol();
            return operands.size() == 2
                            && local.operator() instanceof Operator operator
                            && operator != Operator.COALESCE
                    ? String.join(" " + symbol + " ", operands)
                    : symbol + "(" + String.join(", ", operands) + ")";
        }
        return term.name();
    }
}
