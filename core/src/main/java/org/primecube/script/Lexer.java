package org.primecube.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.primecube.DefinitionException;
import org.primecube.script.Token.Kind;

/** Cuts text into tokens, and drops white space and comments. It knows no keywords. */
final class Lexer {
    /** A double's range. Exact arithmetic on {@code 1e999999999} would never end. */
    static final int MAXIMUM_EXPONENT = 308;

    static final int MAXIMUM_NUMBER_LENGTH = 400;

    /** Room for a list of 100,000 long values. */
    static final int MAXIMUM_CHARACTERS = 10_000_000;

    private static final Pattern NUMBER = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?0*(\\d+))?");
    private static final List<String> SYMBOLS =
            List.of(",", "(", ")", "<=", ">=", "<>", "!=", "<", ">", "=", "+", "-", "*", "/", ".", "|", ";", "{", "}");

    private record Mistake(String written, String advice) {}

    /** Habits from other languages, and what a word processor makes of quotes. */
    private static final List<Mistake> MISTAKES = List.of(
            new Mistake("==", "Write '=' to compare."),
            new Mistake("&&", "Write 'and'."),
            new Mistake("||", "Write 'or' between conditions, and one '|' between steps."),
            new Mistake("//", "A comment starts with '--'."),
            new Mistake("/*", "A comment starts with '--'."),
            new Mistake("#", "A comment starts with '--'."),
            new Mistake("${", "Outside a path, a parameter is written $name."),
            new Mistake("[", "A list goes in parentheses, and a name with spaces in backticks."),
            new Mistake("‘", "Text goes in straight quotes."),
            new Mistake("“", "Text goes in straight quotes."));

    private final String text;
    private final IntFunction<Position> positions;
    private int offset;

    private Lexer(String text, IntFunction<Position> positions) {
        this.text = text;
        this.positions = positions;
    }

    /** The last token is the end. It lies just after the one before it, so that a caret there points at a line with text. */
    static List<Token> tokens(String text, IntFunction<Position> positions) {
        if (text.length() > MAXIMUM_CHARACTERS) {
            throw positions
                    .apply(0)
                    .error(String.format(
                            Locale.ROOT,
                            "this script has more than %,d characters, which is the limit.",
                            MAXIMUM_CHARACTERS));
        }
        Lexer lexer = new Lexer(text, positions);
        List<Token> tokens = new ArrayList<>();
        int end = 0;
        for (lexer.skipBlanks(); lexer.offset < text.length(); lexer.skipBlanks()) {
            tokens.add(lexer.token());
            end = lexer.offset;
        }
        tokens.add(new Token(Kind.END, "", end, end));
        return tokens;
    }

    private void skipBlanks() {
        while (offset < text.length()) {
            char next = text.charAt(offset);
            if (Character.isWhitespace(next) || Character.isSpaceChar(next) || next == Position.BYTE_ORDER_MARK) {
                offset++;
            } else if (text.startsWith("--", offset)) {
                while (offset < text.length() && !Position.endsLine(text.charAt(offset))) {
                    offset++;
                }
            } else {
                return;
            }
        }
    }

    private Token token() {
        int start = offset;
        int first = text.codePointAt(start);
        if (first == '\'' || first == '"') {
            return finish(Kind.TEXT, quoted(), start);
        }
        if (first == '`') {
            return quotedName();
        }
        if (isDigitAt(start) || (first == '.' && isDigitAt(start + 1))) {
            return number();
        }
        if (Character.isLetter(first) || first == '_') {
            return finish(Kind.WORD, word(), start);
        }
        if (first == '$' && isWordPartAt(start + 1)) {
            offset++;
            return finish(Kind.PARAMETER, word(), start);
        }
        return symbol();
    }

    private String word() {
        int start = offset;
        while (isWordPartAt(offset)) {
            offset = text.offsetByCodePoints(offset, 1);
        }
        return text.substring(start, offset);
    }

    private String quoted() {
        int start = offset;
        String quote = text.substring(start, start + 1);
        int close = text.indexOf(quote, start + 1);
        while (close >= 0 && text.startsWith(quote, close + 1)) {
            close = text.indexOf(quote, close + 2);
        }
        if (close < 0) {
            throw error(start, "this " + quote + " is never closed. To write one inside, double it: " + quote + quote);
        }
        offset = close + 1;
        return text.substring(start + 1, close).replace(quote + quote, quote);
    }

    private Token quotedName() {
        int start = offset;
        String name = quoted();
        if (name.isEmpty()) {
            throw error(start, "a name cannot be empty.");
        }
        return finish(Kind.QUOTED_NAME, name, start);
    }

    private Token number() {
        int start = offset;
        Matcher number = NUMBER.matcher(text).region(start, text.length());
        if (!number.lookingAt() || isWordPartAt(number.end()) || text.startsWith(".", number.end())) {
            throw error(
                    start,
                    "this is not a number. Numbers look like 12, 1.5 or 1e3, text goes in quotes,"
                            + " and a name that starts with a digit goes in backticks.");
        }
        offset = number.end();
        if (offset - start > MAXIMUM_NUMBER_LENGTH) {
            throw error(start, "a number can have at most " + MAXIMUM_NUMBER_LENGTH + " characters.");
        }
        String exponent = number.group(1);
        if (exponent != null && Double.parseDouble(exponent) > MAXIMUM_EXPONENT) {
            throw error(start, "an exponent must be from -" + MAXIMUM_EXPONENT + " to " + MAXIMUM_EXPONENT + ".");
        }
        return finish(Kind.NUMBER, number.group(), start);
    }

    private Token symbol() {
        int start = offset;
        for (Mistake mistake : MISTAKES) {
            if (text.startsWith(mistake.written(), start)) {
                throw error(start, "unexpected '" + mistake.written() + "'. " + mistake.advice());
            }
        }
        for (String symbol : SYMBOLS) {
            if (text.startsWith(symbol, start)) {
                offset += symbol.length();
                return finish(Kind.SYMBOL, symbol, start);
            }
        }
        int character = text.codePointAt(start);
        String advice = switch (character) {
            case '!' -> "Write 'not', or '!=' to compare.";
            case '$' -> "A parameter is written $name.";
            default -> "A name that holds it goes in backticks, and text in quotes.";
        };
        throw error(start, "unexpected '%s' (U+%04X). %s".formatted(Character.toString(character), character, advice));
    }

    private boolean isDigitAt(int index) {
        return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }

    private boolean isWordPartAt(int index) {
        if (index >= text.length()) {
            return false;
        }
        int character = text.codePointAt(index);
        return Character.isUnicodeIdentifierPart(character) && !Character.isIdentifierIgnorable(character);
    }

    private Token finish(Kind kind, String content, int start) {
        return new Token(kind, content, start, offset);
    }

    private DefinitionException error(int at, String message) {
        return positions.apply(at).error(message);
    }
}
