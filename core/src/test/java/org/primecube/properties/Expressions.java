package org.primecube.properties;

import java.util.List;

/**
 * Draws numbers and conditions.
 *
 * @param measures those that may be named
 * @param levels those that may be tested
 */
record Expressions(Draws draws, State state, List<Formula> measures, List<DrawnLevel> levels) {
    /** As in a dice: any measure and, unless rows have been filled in, any level. */
    static Expressions of(Draws draws, State state) {
        return new Expressions(
                draws,
                state,
                state.measures(),
                state.history().contains(State.History.FILLED) ? state.rowLevels() : state.levels());
    }

    Expressions withoutMeasures() {
        return new Expressions(draws, state, List.of(), levels);
    }

    /** With a call or two of the functions that read other rows, which are drawn more often than the measures. */
    Expressions withRowFunctions() {
        RowFunctions functions = new RowFunctions(draws, state);
        return new Expressions(
                draws,
                state,
                Lists.both(List.of(functions.call(), functions.call()), draws.some(measures, 1, 1)),
                levels);
    }

    /** As in {@code with}: only the levels that a row determines. */
    Expressions onRows() {
        return new Expressions(draws, state, measures, Lists.where(levels, state::determines));
    }

    Condition condition(int depth) {
        if (depth > 0 && draws.percent(55)) {
            Condition left = condition(depth - 1);
            return draws.percent(15) ? left.not() : left.joined(draws.oneOf("and", "or", "or"), condition(depth - 1));
        }
        if (!levels.isEmpty() && (measures.isEmpty() || draws.percent(50))) {
            DrawnLevel level = draws.oneOf(levels);
            return LevelTests.draw(draws, state.dimension(level), level);
        }
        Formula left = exactNumber(depth);
        if (draws.percent(12)) {
            String test = draws.oneOf(" is null", " is not null", " is not null");
            return Condition.test(left.text() + test, left.sql() + test);
        }
        if (draws.percent(20)) {
            String test = draws.oneOf(" in (0, 1, 2, 3)", " not in (1, 2.5)", " between 0 and 9.99");
            return Condition.test(left.text() + test, left.comparableSql() + test);
        }
        Formula right = draws.percent(30) ? exactNumber(0) : constant();
        String operator = draws.oneOf(" = ", " != ", " != ", " < ", " <= ", " > ", " > ", " >= ", " >= ", " >= ");
        return Condition.test(
                left.text() + operator + right.text(), left.comparableSql() + operator + right.comparableSql());
    }

    Formula exactNumber(int depth) {
        return new Expressions(draws, state, Lists.where(measures, Formula::isExact), levels).number(depth);
    }

    Formula number(int depth) {
        if (depth == 0 || draws.percent(30)) {
            return measures.isEmpty() ? constant() : draws.oneOf(measures);
        }
        Formula left = number(depth - 1);
        Formula right = draws.percent(30) ? constant() : number(depth - 1);
        boolean small = left.factors() + right.factors() <= Formula.MOST_FACTORS;
        return switch (draws.oneOf("+", "-", "*", "/", "if", "coalesce", "abs", "round", "test")) {
            case "+" -> infix(left, " + ", right);
            case "*" -> small ? left.times(right) : left;
            case "/" -> small && right.isExact() ? left.over(right) : left;
            case "if" -> {
                Condition condition = condition(0);
                yield left.beside(
                        right,
                        "if(" + condition.text() + ", " + left.text() + ", " + right.text() + ")",
                        "if(" + condition.sql() + ", " + left.sql() + ", " + right.sql() + ")");
            }
            case "coalesce" ->
                left.beside(
                        right,
                        "coalesce(" + left.text() + ", " + right.text() + ")",
                        "coalesce(" + left.sql() + ", " + right.sql() + ")");
            case "abs" -> left.written("abs(" + left.text() + ")", "abs(" + left.sql() + ")");
            case "round" ->
                left.isExact()
                        ? left.written("round(" + left.text() + ", 1)", "round(" + left.comparableSql() + ", 1)")
                        : left;
            case "test" -> {
                Condition condition = condition(0);
                yield left.written(
                        "(" + left.text() + " * " + condition.text() + ")",
                        "(" + left.sql() + " * cast(" + condition.sql() + " as int))");
            }
            default -> infix(left, " - ", right);
        };
    }

    private Formula constant() {
        return Formula.constant(draws.oneOf("-1", "0", "0", "0.1", "1", "1", "2", "2.5", "3"));
    }

    private static Formula infix(Formula left, String operator, Formula right) {
        return left.beside(
                right,
                "(" + left.text() + operator + right.text() + ")",
                "(" + left.sql() + operator + right.sql() + ")");
    }
}
