package org.primecube.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.primecube.shell.Word.Kind;

/** A stretch of typed text, cut into words. Unlike the parser, it takes text that is unfinished or wrong. */
record Typed(String source, List<Word> words) {
    private static final Pattern BLANK = Pattern.compile("[\\s\\p{Z}\\uFEFF]+|--[^\\r\\n]*");
    private static final Pattern BARE = Pattern.compile("[\\p{L}\\p{M}\\p{N}_$]+");

    static Typed of(String source) {
        List<Word> words = new ArrayList<>();
        Matcher blank = BLANK.matcher(source);
        int offset = 0;
        int depth = 0;
        while (offset < source.length()) {
            if (blank.region(offset, source.length()).lookingAt()) {
                offset = blank.end();
            } else {
                Word word = word(source, offset, depth);
                words.add(word);
                offset = word.end();
                depth = word.depth();
            }
        }
        return new Typed(source, words);
    }

    private static Word word(String source, int start, int depth) {
        String first = Character.toString(source.codePointAt(start));
        if ("'\"`".contains(first)) {
            int close = source.indexOf(first, start + 1);
            while (close >= 0 && source.startsWith(first, close + 1)) {
                close = source.indexOf(first, close + 2);
            }
            return new Word(
                    first.equals("`") ? Kind.QUOTED_NAME : Kind.TEXT,
                    source.substring(start + 1, close < 0 ? source.length() : close)
                            .replace(first + first, first),
                    start,
                    close < 0 ? source.length() : close + 1,
                    depth);
        }
        Matcher bare = BARE.matcher(source).region(start, source.length());
        if (bare.lookingAt()) {
            return new Word(Kind.BARE, bare.group(), start, bare.end(), depth);
        }
        int change = "({".contains(first) ? 1 : ")}".contains(first) ? -1 : 0;
        return new Word(Kind.SYMBOL, first, start, start + first.length(), Math.max(0, depth + change));
    }

    int size() {
        return words.size();
    }

    boolean isEmpty() {
        return words.isEmpty();
    }

    Word get(int index) {
        return words.get(index);
    }

    Word last() {
        return words.get(size() - 1);
    }

    /** Whether there is a word at this place, and it is one of these. */
    boolean has(int index, String... spellings) {
        return index >= 0 && index < size() && get(index).is(spellings);
    }

    boolean contains(String spelling) {
        return words.stream().anyMatch(word -> word.is(spelling));
    }

    Typed from(int index) {
        return new Typed(source, words.subList(index, size()));
    }

    Typed before(int index) {
        return new Typed(source, words.subList(0, index));
    }

    /** As it was typed, from its first word to its last. */
    String text() {
        return isEmpty() ? "" : source.substring(get(0).start(), last().end());
    }

    /** The stretches between the separators that are in no bracket of this stretch. Some may be empty. */
    List<Typed> split(String separator) {
        int depth = isEmpty() ? 0 : get(0).depth() - (get(0).is("(", "{") ? 1 : 0);
        List<Typed> parts = new ArrayList<>();
        int start = 0;
        for (int index = 0; index < size(); index++) {
            if (get(index).is(separator) && get(index).depth() == depth) {
                parts.add(before(index).from(start));
                start = index + 1;
            }
        }
        parts.add(from(start));
        return parts;
    }

    /** Whether it goes on in the next line: a bracket is open, or it ends in a pipe or a comma. */
    boolean isUnfinished() {
        return !isEmpty() && (last().depth() > 0 || last().is("|", ","));
    }
}
