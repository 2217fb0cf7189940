package org.primecube.script;

/**
 * A word, value or symbol, from offset {@code start} up to {@code end}.
 *
 * @param text without its quotes, backticks or dollar sign
 */
record Token(Kind kind, String text, int start, int end) {
    enum Kind {
        /** A name or a keyword: only the parser can tell which. */
        WORD,
        /** A name in backticks, which is never a keyword. */
        QUOTED_NAME,
        NUMBER,
        TEXT,
        PARAMETER,
        SYMBOL,
        END
    }

    /** Whether this is the given symbol or lower-case keyword. */
    boolean is(String spelling) {
        return kind == Kind.SYMBOL
                ? text.equals(spelling)
                : kind == Kind.WORD && Name.fold(text).equals(spelling);
    }

    boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }
}
