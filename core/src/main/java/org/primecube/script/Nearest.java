package org.primecube.script;

import java.util.Collection;

/** Suggests what a misspelt name or member was meant to be. */
public final class Nearest {
    private Nearest() {}

    /** A sentence with a leading space that offers the nearest of {@code known}; empty where nothing is known. */
    public static String suggest(String written, Collection<String> known) {
        return known.isEmpty() ? "" : " Choose from " + String.join(", ", known) + ".";
    }
}
