package org.primecube.script;

import java.util.function.IntFunction;
import org.primecube.DefinitionException;

/** A place in a script or model: an offset into the whole {@code text} of {@code file}. */
public record Position(String file, String text, int offset) {
    /** For what a Java program built, which has no text. */
    public static final Position NONE = new Position("", "", 0);

    static final char BYTE_ORDER_MARK = 0xFEFF;

    /** The characters of a line that an error shows. */
    private static final int EXCERPT = 120;

    /** The characters on each side of an excerpt that may show a part of it to be a password. */
    private static final int SURROUNDINGS = 20_000;

    private static final char REPLACEMENT = 0xFFFD;

    /** The position of each offset into a text that is a whole file. */
    public static IntFunction<Position> within(String file, String text) {
        return offset -> new Position(file, text, offset);
    }

    /**
     * The message with its file, line and column in front, and the line with a caret below. A column counts code points.
     * Control codes, which a terminal would obey, are replaced, and the line shows no password.
     */
    public String describe(String message) {
        if (file.isEmpty()) {
            return printable(message);
        }
        int at = Math.min(offset, text.length());
        int start = at;
        while (start > 0 && !endsLine(text.charAt(start - 1)) && text.charAt(start - 1) != BYTE_ORDER_MARK) {
            start--;
        }
        int end = at;
        while (end < text.length() && !endsLine(text.charAt(end))) {
            end++;
        }
        int column = text.codePointCount(start, at) + 1;
        return printable(file + ":" + line(at) + ":" + column + ": " + message) + "\n" + excerpt(start, at, end);
    }

    private int line(int at) {
        int line = 1;
        for (int i = 0; i < at; i++) {
            if (endsLine(text.charAt(i)) && !text.startsWith("\r\n", i)) {
                line++;
            }
        }
        return line;
    }

    private String excerpt(int start, int at, int end) {
        int from = Math.max(start, Math.min(at - EXCERPT / 2, end - EXCERPT));
        int to = Math.min(end, from + EXCERPT);
        int first = Math.max(0, from - SURROUNDINGS);
        String hidden = Secrets.hide(text.substring(first, Math.min(text.length(), to + SURROUNDINGS)));
        String before = printable((from > start ? "..." : "") + hidden.substring(from - first, at - first));
        String after = printable(hidden.substring(at - first, to - first) + (to < end ? "..." : ""));
        int indent = before.codePoints().map(Position::width).sum();
        return "  " + before + after + "\n  " + " ".repeat(indent) + "^";
    }

    static boolean endsLine(char character) {
        return character == '\n' || character == '\r';
    }

    private static String printable(String raw) {
        StringBuilder shown = new StringBuilder();
        raw.codePoints().map(Position::printable).forEach(shown::appendCodePoint);
        return shown.toString();
    }

    private static int printable(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL -> character == '\n' ? '\n' : character == '\t' ? ' ' : REPLACEMENT;
            case Character.FORMAT, Character.SURROGATE, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                REPLACEMENT;
            default -> character;
        };
    }

    /** The cells that a terminal gives a character, as far as the JDK can tell. */
    private static int width(int character) {
        if (Character.getType(character) == Character.NON_SPACING_MARK) {
            return 0;
        }
        return switch (Character.UnicodeScript.of(character)) {
            case HAN, HANGUL, HIRAGANA, KATAKANA -> 2;
            default -> 1;
        };
    }

    public DefinitionException error(String message) {
        return new DefinitionException(describe(message));
    }

    @Override
    public String toString() {
        return file + "@" + offset;
    }
}
