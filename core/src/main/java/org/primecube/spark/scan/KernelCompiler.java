package org.primecube.spark.scan;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;
import org.primecube.model.Level;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Term;
import org.primecube.spark.kernel.expression.Arithmetic;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.Floating;
import org.primecube.spark.kernel.expression.Memoized;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;
import org.primecube.spark.source.SparkTypes;

/** Compiles terms to the kernel's expressions, over the rows of a source. */
final class KernelCompiler {
    private static final int LONG_DIGITS = 18;
    private static final int LARGEST = 10_000;

    /** The rows that a pass reads. */
    interface Source {
        List<CodedExpression> key(Level level);

        /** A term that the rows have, and that is not made of others. */
        Optional<VectorExpression> column(Term term);

        /** A term that the kernel has no expression for. */
        VectorExpression computed(Term term);

        /** Whether a term is a column that has codes except where it overflows. */
        default boolean isChecked(Term term) {
            return false;
        }
    }

    private final Source source;
    private final Map<Term, VectorExpression> made = new HashMap<>();
    private final Map<Level, List<CodedExpression>> keys = new HashMap<>();

    KernelCompiler(Source source) {
        this.source = source;
    }

    List<CodedExpression> key(Level level) {
        return keys.computeIfAbsent(level, source::key);
    }

    /** Whether every value of the term has a code that is the value itself: a long, or a double's bits. */
    static boolean fits(Term term) {
        Type type = term.type();
        return switch (type.kind()) {
            case EXACT -> type.precision() <= LONG_DIGITS || type.equals(Type.LONG);
            case QUOTIENT, TEXT, OTHER, NULL -> false;
            case CONDITION, DOUBLE, DATE, TIMESTAMP, LOCAL_TIMESTAMP -> true;
        };
    }

    /** Whether a term {@link #fits}, or is a sum or product that the kernel checks for overflow as it goes. */
    static boolean fitsUnlessOverflow(Term term, Predicate<Term> checked) {
        if (checked.test(term)) {
            return true;
        }
        if (fits(term) || !term.type().is(Kind.EXACT) || term.size() > LARGEST) {
            return fits(term);
        }
        List<Term> operands = term.node().operands();
        boolean scaleKept = term.is(Operator.MULTIPLY)
                ? operands.get(0).type().scale() + operands.get(1).type().scale()
                        == term.type().scale()
                : (term.is(Operator.ADD) || term.is(Operator.SUBTRACT) || term.is(Operator.IF))
                        && term.type().scale() <= LONG_DIGITS;
        return scaleKept
                && operands.stream()
                        .allMatch(operand -> operand.type().is(Kind.NULL) || fitsUnlessOverflow(operand, checked));
    }

    /** Whether a term {@link #fitsUnlessOverflow} and is known to stay within 38 digits, which a comparison would not check. */
    static boolean canCompare(Term term, Predicate<Term> checked) {
        return !term.type().mayOverflow() && fitsUnlessOverflow(term, checked);
    }

    CodedExpression part(Term term) {
        return new CodedExpression(
                of(term),
                LongCodec.of(SparkTypes.held(term.type().is(Kind.CONDITION) ? Type.COUNT : term.type()))
                        .orElseThrow());
    }

    /** The expression for a term that {@link #fitsUnlessOverflow}, or for a column of text. */
    VectorExpression of(Term term) {
        VectorExpression expression = made.get(term);
        if (expression == null) {
            expression = source.column(term).or(() -> own(term)).orElseGet(() -> source.computed(term));
            made.put(term, expression);
        }
        return expression;
    }

    private Optional<VectorExpression> own(Term term) {
        Node node = term.node();
        if (node instanceof Node.Constant constant) {
            Object value = constant.value();
            return value instanceof BigDecimal number
                    ? Optional.of(
                            new VectorExpression.Constant(number.unscaledValue().longValueExact()))
                    : value instanceof Boolean holds
                            ? Optional.of(new VectorExpression.Constant(holds ? 1 : 0))
                            : value instanceof LocalDate day
                                    ? Optional.of(new VectorExpression.Constant(day.toEpochDay()))
                                    : Optional.<VectorExpression>of(new VectorExpression.Constant(Vector.NULL))
                                            .filter(expression -> value == null);
        }
        return node instanceof Node.Local local && term.size() <= LARGEST
                ? local(local, term.type())
                : Optional.empty();
    }

    private Optional<VectorExpression> local(Node.Local local, Type type) {
        if (!(local.operator() instanceof Operator operator)) {
            return Optional.empty();
        }
        List<Term> operands = local.operands();
        Term first = operands.get(0);
        Term last = operands.get(operands.size() - 1);
        Type common = first.type().common(last.type()).orElse(Type.OTHER);
        boolean exact = type.is(Kind.EXACT) || type.is(Kind.CONDITION);
        boolean comparable = canCompare(first, source::isChecked)
                && canCompare(last, source::isChecked)
                && (common.is(Kind.DATE) || (common.is(Kind.EXACT) && common.scale() <= LONG_DIGITS));
        return Optional.ofNullable(
                switch (operator) {
                    case AND, OR, NOT -> new VectorExpression.Condition(operator, of(first), of(last));
                    case IS_NULL ->
                        canCompare(first, source::isChecked) || first.type().is(Kind.TEXT)
                                ? new VectorExpression.Condition(operator, of(first), of(first))
                                : null;
                    case EQUAL, NOT_EQUAL, LESS, AT_MOST ->
                        comparable
                                ? new VectorExpression.Condition(operator, scaled(first, common), scaled(last, common))
                                : textTest(local);
                    case IN -> textTest(local);
                    case MULTIPLY ->
                        exact ? new Arithmetic(operator, of(first), of(last)) : floating(operator, first, last);
                    case ADD, SUBTRACT ->
                        exact
                                ? new Arithmetic(operator, scaled(first, type), scaled(last, type))
                                : floating(operator, first, last);
                    case IF ->
                        exact
                                ? new VectorExpression.Choice(
                                        of(first), scaled(operands.get(1), type), scaled(last, type))
                                : null;
                    case DIVIDE, QUOTIENT, COALESCE, BOOLEAN -> null;
                });
    }

    private @Nullable VectorExpression floating(Operator operator, Term left, Term right) {
        ToIntFunction<Term> scale = term ->
                term.type().is(Kind.DOUBLE) ? Floating.BITS : term.type().scale();
        return fits(left) && fits(right)
                ? new Floating(operator, of(left), scale.applyAsInt(left), of(right), scale.applyAsInt(right))
                : null;
    }

    private VectorExpression scaled(Term term, Type type) {
        int places = type.scale() - term.type().scale();
        return places == 0
                ? of(term)
                : new Arithmetic(
                        Operator.MULTIPLY,
                        of(term),
                        new VectorExpression.Constant(BigInteger.TEN.pow(places).longValueExact()));
    }

    /** A column of text against constants. */
    private @Nullable VectorExpression textTest(Node.Local local) {
        Term subject = local.operands().get(0);
        List<Term> others = local.operands().subList(1, local.operands().size());
        if (local.operator() == Operator.LESS
                || local.operator() == Operator.AT_MOST
                || !(subject.node() instanceof Node.FactColumn)
                || !others.stream().allMatch(other -> other.constant() instanceof String)) {
            return null;
        }
        Set<Object> texts =
                others.stream().map(other -> requireNonNull(other.constant())).collect(Collectors.toSet());
        boolean among = local.operator() != Operator.NOT_EQUAL;
        CodedExpression part = part(subject);
        return new Memoized(
                part.expression(), part.codec(), text -> text != null && texts.contains(text) == among ? 1 : 0);
    }
}
