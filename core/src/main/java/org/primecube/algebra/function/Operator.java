package org.primecube.algebra.function;

import java.util.List;
import java.util.Optional;
import org.primecube.algebra.type.Type;
import org.primecube.algebra.type.Type.Kind;

/** The local transformations (Definitions 11 and 12) and their shorthands: a cell's result depends on that cell alone. */
public enum Operator implements LocalFunction {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    /** Null where the divisor is zero. */
    DIVIDE("/"),
    /** The paper's quotient: a / 0 = a. */
    QUOTIENT("/"),
    EQUAL("="),
    NOT_EQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    /** Whether the first operand equals one of the others. */
    IN("in"),
    AND("and"),
    OR("or"),
    NOT("not"),
    IS_NULL("is null"),
    IF("if"),
    COALESCE("coalesce"),

    /** A number as a condition: 1 holds, 0 and null do not, and any other is a data error. */
    BOOLEAN("");

    /** A product that cannot keep more places than this and still have room for its whole part keeps only those that it is likely to need. */
    private static final int WIDEST_SCALE = 28;

    private static final int REDUCED_SCALE = 18;

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    /** The type of the result, or none where the operands do not suit. */
    public Optional<Type> type(List<Type> operands) {
        return switch (this) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, QUOTIENT ->
                common(operands).filter(Type::isNumber).map(wider -> arithmetic(wider, operands));
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, IN ->
                common(operands).filter(type -> !type.is(Kind.OTHER)).map(type -> Type.CONDITION);
            case AND, OR, NOT, IS_NULL -> Optional.of(Type.CONDITION);
            case BOOLEAN -> common(operands).filter(Type::isNumber).map(type -> Type.CONDITION);
            case IF -> choice(operands.subList(1, 3));
            case COALESCE -> choice(operands);
        };
    }

    /** A condition is never null, so a choice that may be gives 1 or 0. */
    private static Optional<Type> choice(List<Type> operands) {
        return common(operands)
                .filter(type -> !type.is(Kind.OTHER))
                .map(type -> type.is(Kind.CONDITION) && operands.contains(Type.NULL) ? Type.exact(1, 0) : type);
    }

    private static Optional<Type> common(List<Type> types) {
        Optional<Type> common = Optional.of(Type.NULL);
        for (Type type : types) {
            common = common.flatMap(type::common);
        }
        return common;
    }

    private Type arithmetic(Type wider, List<Type> operands) {
        Type left = operands.get(0);
        Type right = operands.get(operands.size() - 1);
        if (wider.is(Kind.DOUBLE) || wider.is(Kind.QUOTIENT)) {
            return wider;
        }
        return switch (this) {
            case DIVIDE, QUOTIENT -> Type.QUOTIENT;
            case MULTIPLY -> product(left, right);
            case ADD, SUBTRACT -> Type.exact(wider.wholeDigits() + 1, wider.scale());
            default -> throw new IllegalStateException(this + " is no arithmetic");
        };
    }

    private static Type product(Type left, Type right) {
        int scale = left.scale() + right.scale();
        Type product = Type.exact(wholeDigitsAdded(left) + wholeDigitsAdded(right), scale);
        return product.mayOverflow() && scale > WIDEST_SCALE
                ? Type.exact(Type.MAX_DIGITS + 1, Math.max(REDUCED_SCALE, Math.max(left.scale(), right.scale())))
                : product;
    }

    private static int wholeDigitsAdded(Type factor) {
        return Math.max(factor.wholeDigits(), factor.scale() == 0 ? 1 : 0);
    }
}
