package org.primecube.algebra.bind;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The texts that stand for true and false. A text file's column of them is text unless its type is declared. */
final class TruthWords {
    private static final List<String> TRUE = spellings("true", "t", "yes", "y", "1");
    private static final List<String> FALSE = spellings("false", "f", "no", "n", "0");

    private TruthWords() {}

    private static List<String> spellings(String... words) {
        return Stream.of(words)
                .flatMap(word -> Stream.of(
                        word,
                        word.toUpperCase(Locale.ROOT),
                        word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1)))
                .distinct()
                .toList();
    }

    static List<String> of(Boolean truth) {
        return truth ? TRUE : FALSE;
    }

    static boolean areAll(Collection<String> texts) {
        return !texts.isEmpty() && texts.stream().allMatch(text -> TRUE.contains(text) || FALSE.contains(text));
    }
}
