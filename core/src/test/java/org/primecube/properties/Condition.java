package org.primecube.properties;

/** A condition, as a script and as SQL write it. The SQL is never null. */
record Condition(String text, String sql) {
    static Condition test(String text, String sql) {
        return new Condition("(" + text + ")", "coalesce(" + sql + ", false)");
    }

    Condition not() {
        return new Condition("(not " + text + ")", "(not " + sql + ")");
    }

    Condition joined(String connective, Condition other) {
        return new Condition(
                "(" + text + " " + connective + " " + other.text + ")",
                "(" + sql + " " + connective + " " + other.sql + ")");
    }
}
