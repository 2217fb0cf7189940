package org.primecube.init;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A column's place on one of the ladders that everybody knows, going by its name.
 *
 * @param height higher is coarser
 * @param loose whether the word is used at several heights, as "region" is below a country or above it
 * @param qualifier the name's other words, which keep {@code billing_city} off the ladder of {@code shipping_state}
 */
record Rung(Ladder ladder, int height, boolean loose, Phrase qualifier) {
    private static final Set<String> LOOSE = Phrase.words("district territory area zone region class group segment");
    private static final Set<String> FILLERS = Phrase.words("the of calendar");
    private static final Set<String> FORMS = Phrase.words("english short long full abbr abbrev abbreviation");

    enum Ladder {
        LOCATION(
                "zip zipcode postal postcode",
                "city town municipality",
                "district county",
                "state province canton",
                "territory area zone region",
                "country nation",
                "continent"),
        PERIOD("week", "month", "quarter", "semester", "year"),
        KIND(
                "team subcategory subclass subgroup",
                "class group",
                "category",
                "department dept",
                "family division segment");

        @SuppressWarnings("ImmutableEnumChecker") // The list and its sets are unmodifiable.
        private final List<Set<String>> rungs;

        Ladder(String... rungs) {
            this.rungs = Arrays.stream(rungs).map(Phrase::words).toList();
        }

        private int height(String word) {
            for (int height = 0; height < rungs.size(); height++) {
                if (rungs.get(height).contains(word)) {
                    return height;
                }
            }
            return -1;
        }
    }

    /** The name must end in a rung's word, leaving aside "id" or "name". In {@code week_of_year} it is the word before "of". */
    static Optional<Rung> of(Phrase name) {
        List<String> words = name.without(FORMS).stem().words();
        int end = words.contains("of") ? words.indexOf("of") : words.size();
        if (end > 1 && end < words.size() && words.get(end - 1).equals("number")) {
            end--;
        }
        if (end == 0) {
            return Optional.empty();
        }
        boolean sub = end > 1 && words.get(end - 2).equals("sub");
        String word = (sub ? "sub" : "") + words.get(end - 1);
        for (Ladder ladder : Ladder.values()) {
            if (ladder.height(word) >= 0) {
                Phrase qualifier = new Phrase(words.subList(0, sub ? end - 2 : end - 1).stream()
                        .filter(other -> !FILLERS.contains(other) && ladder.height(other) < 0)
                        .toList());
                return Optional.of(new Rung(ladder, ladder.height(word), LOOSE.contains(word), qualifier));
            }
        }
        return Optional.empty();
    }

    boolean isYear() {
        return ladder == Ladder.PERIOD && height == ladder.rungs.size() - 1;
    }

    boolean sharesLadder(Rung other) {
        return ladder == other.ladder && qualifier.equals(other.qualifier);
    }

    /** A week lies in no month, quarter or semester. */
    boolean liesBelow(Rung other) {
        return height < other.height
                && !(ladder == Ladder.PERIOD && height == 0 && other.height < ladder.rungs.size() - 1);
    }
}
