package org.primecube.shell;

import java.util.List;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells the line editor when a line is finished, and which word completion replaces. */
final class LineGrammar implements Parser {
    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE && Typed.of(line).isUnfinished()) {
            throw new EOFError(-1, -1, "unfinished");
        }
        String before = line.substring(0, Math.min(cursor, line.length()));
        return new Line(line, before.length(), before.substring(Suggestions.wordStart(before)));
    }

    /** A backslash is a character like any other. */
    @Override
    public boolean isEscapeChar(char character) {
        return false;
    }

    private record Line(String line, int cursor, String word) implements CompletingParsedLine {
        @Override
        public int wordCursor() {
            return word.length();
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word);
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return word.length();
        }

        @Override
        public int rawWordLength() {
            return word.length();
        }
    }
}
