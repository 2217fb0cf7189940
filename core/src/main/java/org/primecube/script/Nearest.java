package org.primecube.script;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Suggests what a misspelt name or member was meant to be. It takes one pass, so the candidates may be a level's members. */
public final class Nearest {
    private static final int MAXIMUM_EDITS = 3;
    private static final int MAXIMUM_SUGGESTED = 3;
    private static final int MAXIMUM_LISTED = 12;
    private static final int MAXIMUM_QUOTED_LENGTH = 80;

    /** Shorter texts turn up inside others by chance. */
    private static final int SHORTEST_PART = 3;

    // Scores, lower being nearer. Below these come the numbers of edits.
    private static final int PREFIX = MAXIMUM_EDITS + 1;
    private static final int PART = PREFIX + 1;
    private static final int UNRELATED = PART + 1;

    private Nearest() {}

    /** A sentence with a leading space that offers the nearest of {@code known}; empty where nothing is known. */
    public static String suggest(String written, Collection<String> known) {
        String nearest = didYouMean(written, known);
        if (!nearest.isEmpty() || known.isEmpty()) {
            return nearest;
        }
        String listed = known.stream().limit(MAXIMUM_LISTED).map(Nearest::clip).collect(Collectors.joining(", "));
        int more = known.size() - MAXIMUM_LISTED;
        return " Choose from " + listed + (more > 0 ? " and " + more + " more." : ".");
    }

    /** As {@link #suggest}, but empty where nothing is near. */
    public static String didYouMean(String written, Collection<String> known) {
        String folded = Name.fold(written);
        List<String> nearest = new ArrayList<>();
        int best = PART;
        for (String candidate : known) {
            int score = score(folded, Name.fold(candidate), best);
            if (score < best) {
                best = score;
                nearest.clear();
            }
            if (score == best && nearest.size() < MAXIMUM_SUGGESTED && !nearest.contains(candidate)) {
                nearest.add(candidate);
            }
        }
        return nearest.isEmpty()
                ? ""
                : " Did you mean " + either(nearest.stream().map(Nearest::quote).toList()) + "?";
    }

    private static int score(String written, String candidate, int best) {
        String shorter = written.length() <= candidate.length() ? written : candidate;
        String longer = written.length() <= candidate.length() ? candidate : written;
        // One edit in three characters is a slip; more is another word.
        int allowed = Math.min(Math.min(MAXIMUM_EDITS, best), (longer.length() + 1) / 3);
        int edits = edits(shorter, longer, allowed);
        if (edits <= allowed) {
            return edits;
        }
        if (shorter.length() < SHORTEST_PART) {
            return UNRELATED;
        }
        return longer.startsWith(shorter) ? PREFIX : longer.contains(shorter) ? PART : UNRELATED;
    }

    /** Insertions, deletions, replacements and swaps of neighbours; anything over {@code limit} where it takes more. */
    private static int edits(String left, String right, int limit) {
        return edits(left, 0, right, 0, limit);
    }

    /** Skips what agrees and tries each edit at the first difference. With a limit this small, that beats filling a table. */
    private static int edits(String left, int leftStart, String right, int rightStart, int limit) {
        int i = leftStart;
        int j = rightStart;
        while (i < left.length() && j < right.length() && left.charAt(i) == right.charAt(j)) {
            i++;
            j++;
        }
        int leftRest = left.length() - i;
        int rightRest = right.length() - j;
        if (leftRest == 0 || rightRest == 0) {
            return leftRest + rightRest;
        }
        if (limit == 0 || Math.abs(leftRest - rightRest) > limit) {
            return limit + 1;
        }
        int fewest = edits(left, i + 1, right, j + 1, limit - 1);
        fewest = Math.min(fewest, edits(left, i + 1, right, j, limit - 1));
        fewest = Math.min(fewest, edits(left, i, right, j + 1, limit - 1));
        if (leftRest > 1
                && rightRest > 1
                && left.charAt(i) == right.charAt(j + 1)
                && left.charAt(i + 1) == right.charAt(j)) {
            fewest = Math.min(fewest, edits(left, i + 2, right, j + 2, limit - 1));
        }
        return fewest + 1;
    }

    /** "a", "a or b", "a, b or c". */
    static String either(List<String> choices) {
        int last = choices.size() - 1;
        return last < 1
                ? String.join("", choices)
                : String.join(", ", choices.subList(0, last)) + " or " + choices.get(last);
    }

    static String quote(String text) {
        return "'" + clip(text) + "'";
    }

    private static String clip(String text) {
        String line = text.length() > MAXIMUM_QUOTED_LENGTH ? text.substring(0, MAXIMUM_QUOTED_LENGTH) + "..." : text;
        return line.replaceAll("\\R", " ");
    }
}
