package org.primecube.script;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.primecube.DefinitionException;
import org.primecube.script.Token.Kind;

/**
 * A cursor over the tokens of one text. It remembers what was tried at the current token, so a syntax error lists what
 * could have come there without any rule having to say so.
 */
final class Tokens {
    private final String text;
    private final IntFunction<Position> positions;
    private final List<Token> tokens;
    private final List<String> triedSpellings = new ArrayList<>();
    private final List<String> triedOperators = new ArrayList<>();
    private int index;

    /** {@code positions} says where each offset into {@code text} lies in the file that holds it. */
    Tokens(String text, IntFunction<Position> positions) {
        this.text = text;
        this.positions = positions;
        this.tokens = Lexer.tokens(text, positions);
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(index + ahead, tokens.size() - 1));
    }

    Position position() {
        return positions.apply(peek().start());
    }

    boolean atEnd() {
        return peek().kind() == Kind.END;
    }

    /** Whether {@code name =} comes next. */
    boolean atAssignment() {
        return peek().isName() && peek(1).is("=");
    }

    Token next() {
        Token token = peek();
        index++;
        triedSpellings.clear();
        triedOperators.clear();
        return token;
    }

    /** Takes this keyword or symbol if it comes next. */
    boolean accept(String spelling) {
        return accept(spelling, triedSpellings);
    }

    /** As {@link #accept(String)}, but an error says "an operator" and does not list them all. */
    boolean acceptOperator(String spelling) {
        return accept(spelling, triedOperators);
    }

    private boolean accept(String spelling, List<String> tried) {
        if (peek().is(spelling)) {
            next();
            return true;
        }
        tried.add(spelling);
        return false;
    }

    void expect(String spelling) {
        if (!accept(spelling)) {
            throw unexpected();
        }
    }

    /** Takes a name, which an error calls {@code description}: "a measure". */
    Name name(String description) {
        if (!peek().isName()) {
            throw unexpected(description);
        }
        Position position = position();
        return new Name(next().text(), position);
    }

    /** One element or more, with commas between them. */
    <T> List<T> list(Supplier<T> element) {
        List<T> elements = new ArrayList<>();
        do {
            elements.add(element.get());
        } while (accept(","));
        return List.copyOf(elements);
    }

    /** The error for the next token, which is none of {@code descriptions} and nothing that was tried. */
    DefinitionException unexpected(String... descriptions) {
        List<String> expected = new ArrayList<>();
        if (!triedOperators.isEmpty()) {
            expected.add("an operator");
        }
        triedSpellings.stream().distinct().map(Nearest::quote).forEach(expected::add);
        expected.addAll(List.of(descriptions));
        String found = atEnd() ? "the end" : describe(peek());
        return position().error("expected " + Nearest.either(expected) + ", but found " + found + "." + advice());
    }

    private static String describe(Token token) {
        String quoted = Nearest.quote(token.kind() == Kind.PARAMETER ? "$" + token.text() : token.text());
        return switch (token.kind()) {
            case TEXT -> "the text " + quoted;
            case QUOTED_NAME -> "the name " + quoted;
            case WORD, NUMBER, PARAMETER, SYMBOL, END -> quoted;
        };
    }

    private String advice() {
        List<String> keywords = new ArrayList<>(triedSpellings);
        keywords.addAll(triedOperators);
        keywords.removeIf(spelling -> !Character.isLetter(spelling.charAt(0)));
        return peek().kind() == Kind.WORD ? Nearest.didYouMean(peek().text(), keywords) : "";
    }

    /** A place to give to {@link #textSince}. */
    int mark() {
        return index;
    }

    /** What has been read since {@code mark}, on one line and without comments. */
    String textSince(int mark) {
        StringBuilder line = new StringBuilder();
        for (int i = mark; i < index; i++) {
            Token token = tokens.get(i);
            if (i > mark && tokens.get(i - 1).end() < token.start()) {
                line.append(' ');
            }
            line.append(text, token.start(), token.end());
        }
        return line.toString().replaceAll("\\R", " ");
    }
}
