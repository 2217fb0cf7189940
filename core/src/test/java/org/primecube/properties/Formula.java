package org.primecube.properties;

/**
 * A number, as a script and as SQL write it.
 *
 * @param factors how many numbers of the data are multiplied in it, which is limited so that it stays within 38 digits
 */
record Formula(String text, String sql, Exactness exactness, int factors) {
    static final int MOST_FACTORS = 4;

    enum Exactness {
        DECIMAL,
        QUOTIENT,
        /** A double or a sum of quotients. Its last digits may differ between engines, so nothing may be decided on it. */
        APPROXIMATE;

        Exactness and(Exactness other) {
            return compareTo(other) >= 0 ? this : other;
        }

        Exactness summed() {
            return this == DECIMAL ? this : APPROXIMATE;
        }
    }

    static Formula constant(String number) {
        return new Formula("(" + number + ")", "(" + number + ")", Exactness.DECIMAL, 1);
    }

    boolean isExact() {
        return exactness != Exactness.APPROXIMATE;
    }

    Formula written(String otherText, String otherSql) {
        return new Formula(otherText, otherSql, exactness, factors);
    }

    /** A sum of such numbers, which has no SQL. */
    Formula summed(String otherText) {
        return new Formula(otherText, "", exactness.summed(), factors);
    }

    /** SQL's quotients are doubles. With data this small, rounding them makes the equal ones equal and no others. */
    String comparableSql() {
        return "cast(" + sql + " as decimal(38, 10))";
    }

    /** A sum of this and the other, or a choice between them. */
    Formula beside(Formula other, String newText, String newSql) {
        return new Formula(newText, newSql, exactness.and(other.exactness), Math.max(factors, other.factors));
    }

    Formula times(Formula other) {
        return new Formula(
                "(" + text + " * " + other.text + ")",
                "(" + sql + " * " + other.sql + ")",
                exactness.and(other.exactness),
                factors + other.factors);
    }

    Formula over(Formula other) {
        return new Formula(
                "(" + text + " / " + other.text + ")",
                "(case when " + other.comparableSql() + " <> 0 then " + sql + " / " + other.sql + " end)",
                exactness.and(Exactness.QUOTIENT),
                factors + other.factors);
    }
}
