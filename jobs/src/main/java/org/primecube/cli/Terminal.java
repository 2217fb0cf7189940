package org.primecube.cli;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;

/** Text from the data as a terminal shows it. */
final class Terminal {
    /** First and last code points of the main East Asian and emoji blocks, which take two columns. */
    private static final int[][] WIDE = {
        {0x1100, 0x115F},
        {0x2E80, 0xA4CF},
        {0xAC00, 0xD7A3},
        {0xF900, 0xFAFF},
        {0xFE30, 0xFE6F},
        {0xFF00, 0xFF60},
        {0xFFE0, 0xFFE6},
        {0x1F300, 0x1FAFF},
        {0x20000, 0x3FFFD}
    };

    private Terminal() {}

    /** On one line, and with control codes spelt out so that the terminal does not obey them. */
    static String printable(String text) {
        return text.codePoints().mapToObj(Terminal::spell).collect(joining());
    }

    /** The same, but line breaks stay, and a tab is one space so that a caret below it stays in place. */
    static String printableLines(String text) {
        return text.replace('\t', ' ').lines().map(Terminal::printable).collect(joining("\n"));
    }

    static int width(String text) {
        return text.codePoints().map(Terminal::columns).sum();
    }

    private static String spell(int character) {
        return switch (character) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default ->
                Character.isISOControl(character)
                        ? String.format(Locale.ROOT, "\\u%04x", character)
                        : Character.toString(character);
        };
    }

    private static int columns(int character) {
        int type = Character.getType(character);
        if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
            return 0;
        }
        return Arrays.stream(WIDE).anyMatch(block -> block[0] <= character && character <= block[1]) ? 2 : 1;
    }
}
