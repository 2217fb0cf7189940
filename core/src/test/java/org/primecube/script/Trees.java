package org.primecube.script;

import java.util.List;
import java.util.stream.Collectors;

/** Writes a syntax tree with every parenthesis, so that a test can state its shape in one line. */
final class Trees {
    private Trees() {}

    static String show(Syntax node) {
        if (node instanceof Syntax.Literal literal) {
            return literal.value() instanceof String text ? "'" + text + "'" : String.valueOf(literal.value());
        } else if (node instanceof Syntax.Parameter parameter) {
            return "$" + parameter.name().text();
        } else if (node instanceof Syntax.Reference reference) {
            String qualifier =
                    reference.qualifier() == null ? "" : reference.qualifier().text() + ":";
            return qualifier + reference.name().text();
        } else if (node instanceof Syntax.Negate negate) {
            return "negate[" + show(negate.operand()) + "]";
        } else if (node instanceof Syntax.Not not) {
            return "not[" + show(not.operand()) + "]";
        } else if (node instanceof Syntax.IsNull isNull) {
            return "isNull[" + show(isNull.operand()) + "]";
        } else if (node instanceof Syntax.Binary binary) {
            return "(" + show(binary.left()) + " " + binary.operator().symbol() + " " + show(binary.right()) + ")";
        } else if (node instanceof Syntax.In in) {
            return "in[" + show(in.operand()) + ", " + show(in.values()) + "]";
        } else if (node instanceof Syntax.NotIn notIn) {
            return "notIn[" + show(notIn.operand()) + ", " + show(notIn.values()) + "]";
        } else if (node instanceof Syntax.Call call) {
            return call.function().text() + "(" + show(call.arguments()) + ")";
        }
        return "*";
    }

    static String show(List<? extends Syntax> nodes) {
        return nodes.stream().map(Trees::show).collect(Collectors.joining(", "));
    }

    static String show(Step.Item item) {
        return (item.name() == null ? "" : item.name().text() + " := ") + show(item.expression());
    }
}
