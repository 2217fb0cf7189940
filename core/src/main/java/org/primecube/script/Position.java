package org.primecube.script;

import org.primecube.DefinitionException;

/** A place in a script or model: an offset into the whole {@code text} of {@code file}. */
public record Position(String file, String text, int offset) {
    /** For what a Java program built, which has no text. */
    public static final Position NONE = new Position("", "", 0);

    /** The message with its file, line and column in front, and the line with a caret below. */
    public String describe(String message) {
        if (file.isEmpty()) {
            return message;
        }
        int start = text.lastIndexOf('\n', offset - 1) + 1;
        int end = text.indexOf('\n', offset);
        long line = text.substring(0, start).chars().filter(c -> c == '\n').count() + 1;
        return file + ":" + line + ":" + (offset - start + 1) + ": " + message + "\n  "
                + text.substring(start, end < 0 ? text.length() : end) + "\n  " + " ".repeat(offset - start) + "^";
    }

    public DefinitionException error(String message) {
        return new DefinitionException(describe(message));
    }

    @Override
    public String toString() {
        return file + "@" + offset;
    }
}
