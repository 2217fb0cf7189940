package org.primecube.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Spoils sound texts a little, with pieces of one another and with what readers trip on. */
final class Mutations {
    private static final Pattern PIECE = Pattern.compile("'[^'\\n]*'|\\w+|\\s+|(?s:.)");
    private static final List<String> ODD = List.of(
            "\0",
            "\t",
            "\r",
            "\n",
            "\u0085",
            "\u2028",
            "\uFEFF",
            "\uD83D",
            "😀",
            "é",
            "İ",
            "'",
            "\"",
            "`",
            "\\",
            "\"\\x",
            "\"\\U",
            "''",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            "*",
            "&a ",
            "*a ",
            "!",
            "!!int ",
            "!!",
            "%",
            "%YAML 1.",
            "? ",
            ": ",
            "- ",
            "|",
            "|9",
            ">-",
            "#",
            "---",
            "...",
            "<<",
            "~",
            "$",
            "$p",
            "${",
            "${p}",
            "--",
            ";",
            ",",
            ".",
            "null",
            "all",
            "All",
            "Bottom",
            "flag",
            "0",
            "-1",
            "0.5",
            "1e308",
            "1e-308",
            "2147483648",
            "99999999999999999999999999999999999999",
            "'2020-02-30'",
            "'+999999999-12-31'",
            "'2020-W53'",
            "'99999999999-Q1'");

    private final List<List<String>> texts;
    private final List<String> pieces;

    Mutations(List<String> sound) {
        this.texts = sound.stream()
                .map(text ->
                        PIECE.matcher(text).results().map(MatchResult::group).toList())
                .toList();
        this.pieces = texts.stream().flatMap(List::stream).distinct().toList();
    }

    String draw(Draws draws) {
        List<String> text = new ArrayList<>(draws.oneOf(texts));
        for (int left = draws.percent(60) ? 1 : draws.between(2, 4); left > 0 && !text.isEmpty(); left--) {
            int at = draws.between(0, text.size() - 1);
            switch (draws.between(0, 7)) {
                case 0 ->
                    text.subList(at, Math.min(text.size(), at + draws.between(1, 6)))
                            .clear();
                case 1 -> text.add(at, draws.oneOf(ODD));
                case 2 -> text.set(at, draws.oneOf(ODD));
                case 3 -> text.set(at, draws.oneOf(pieces));
                case 4 -> text.set(at, draws.oneOf(text));
                case 5 -> text.subList(at, text.size()).clear();
                default -> splice(draws, text, at);
            }
        }
        return String.join("", text);
    }

    /** Goes on with another text from a piece that both have, which often leaves the grammar whole. */
    private void splice(Draws draws, List<String> text, int at) {
        List<String> other = draws.oneOf(texts);
        int shared = draws.percent(50) ? other.indexOf(text.get(at)) : other.lastIndexOf(text.get(at));
        if (shared >= 0) {
            text.subList(at, text.size()).clear();
            text.addAll(other.subList(shared, other.size()));
        }
    }
}
