package org.primecube.spark.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.primecube.algebra.function.Operator;
import org.primecube.model.Level;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Table;
import org.primecube.plan.ir.Term;
import org.primecube.spark.frame.Facts;
import org.primecube.spark.frame.Star;
import org.primecube.spark.kernel.expression.Formula;
import org.primecube.spark.kernel.expression.Part;
import org.primecube.spark.kernel.vector.Coding;
import org.primecube.spark.kernel.vector.KeyTable;
import org.primecube.spark.kernel.vector.Vector;
import org.primecube.spark.source.SparkTypes;

/**
 * Facts as the kernel's rows. Spark computes the terms that the kernel has no formula for, and hands them over as inputs.
 *
 * @param tableKeys gives the keys that a table of one numbered level has
 */
record FactSource(Star star, Facts facts, Function<Table, long[]> tableKeys) implements Formulas.Source {
    @Override
    public List<Part> key(Level level) {
        return star.members(level.dimension()).encode(facts, level);
    }

    @Override
    public Optional<Formula> column(Term term) {
        Node node = term.node();
        if (node instanceof Node.FactColumn column) {
            return Optional.of(facts.inputs().column(column.name()));
        } else if (term.is(Operator.BOOLEAN)
                && node.operands().get(0).node() instanceof Node.FactColumn column
                && facts.inputs().column(column.name()).coding().form() == Coding.Form.BOOLEAN) {
            return Optional.of(new Formula.Condition(
                    Operator.EQUAL, facts.inputs().column(column.name()), new Formula.Constant(1)));
        } else if (node instanceof Node.Test test) {
            return Optional.of(star.members(test.test().level().dimension()).encode(facts, test.test()));
        } else if (node instanceof Node.Lookup lookup) {
            return Optional.of(
                    among(key(lookup.grain().levels().get(0)).get(0).formula(), tableKeys.apply(lookup.table())));
        }
        return Optional.empty();
    }

    @Override
    public Formula computed(Term term) {
        return facts.inputs().computed(facts.frame().column(term), SparkTypes.held(term.type()));
    }

    /** 1 where the key is one of these, and null elsewhere. */
    private Formula among(Formula key, long[] codes) {
        int[] found = new int[codes.length + 1];
        Arrays.fill(found, 0, codes.length, 1);
        Formula listed = new Formula.Lookup(
                key, star.warehouse().broadcast(KeyTable.places(codes).then(found)));
        if (Arrays.stream(codes).anyMatch(code -> code == Vector.NULL)) {
            listed = new Formula.Condition(Operator.OR, listed, new Formula.Condition(Operator.IS_NULL, key, key));
        }
        return new Formula.Choice(listed, listed, new Formula.Constant(Vector.NULL));
    }
}
