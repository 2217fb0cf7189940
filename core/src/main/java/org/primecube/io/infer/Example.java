package org.primecube.io.infer;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A value and its place, for a message.
 *
 * @param origin what stands before the number of the line: {@code sales.csv, line}
 */
public record Example(String text, String origin, long line) implements Serializable {
    private static final int LONGEST_QUOTE = 200;

    public static String quote(String text) {
        return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    /** The first if there is one, and otherwise the second, whose split of a file starts after {@code lines} lines. */
    static @Nullable Example earlier(@Nullable Example first, @Nullable Example second, long lines) {
        return first != null || second == null ? first : new Example(second.text, second.origin, second.line + lines);
    }

    public String describe(String column) {
        return origin + " " + line + ": " + quote(text) + " in column '" + column + "'";
    }
}
