package org.primecube.shell;

import java.util.List;
import org.primecube.script.Name;

/**
 * A name, value or symbol of typed text, from offset {@code start} up to {@code end}.
 *
 * @param text without its quotes or backticks
 * @param depth how many brackets are open after it
 */
record Word(Kind kind, String text, int start, int end, int depth) {
    enum Kind {
        /** A keyword, a number, or a name that needs no backticks. */
        BARE,
        QUOTED_NAME,
        TEXT,
        SYMBOL
    }

    /** Whether it is one of these symbols or lower-case keywords. */
    boolean is(String... spellings) {
        return (kind == Kind.BARE || kind == Kind.SYMBOL) && List.of(spellings).contains(Name.fold(text));
    }

    boolean isName() {
        return kind == Kind.BARE || kind == Kind.QUOTED_NAME;
    }

    boolean names(String name) {
        return isName() && Name.fold(text).equals(Name.fold(name));
    }
}
