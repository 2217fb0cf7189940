package org.primecube.properties;

import java.util.List;
import java.util.regex.Pattern;

/** The {@code transform} blocks that {@code explain} prints, as a reader would copy them. */
record ExplainedBlocks(String text) {
    private static final String HEADING = "\nOperations";
    private static final Pattern RENAMED = Pattern.compile("(?m)^ *(\\w+) = .*; +-- (.*)$");

    static ExplainedBlocks in(String explanation) {
        return new ExplainedBlocks(explanation.substring(
                explanation.indexOf(HEADING) + HEADING.length(), explanation.indexOf("\nPasses\n")));
    }

    /** The name under which the last block keeps a measure. Where that is not its own, a comment says so. */
    String nameOf(String measure) {
        List<String> kept =
                List.of(text.substring(text.lastIndexOf("flag ")).strip().split("\\W+", -1));
        return RENAMED.matcher(text)
                .results()
                .filter(line -> kept.contains(line.group(1))
                        && List.of(line.group(2).split(", ", -1)).contains(measure))
                .map(line -> line.group(1))
                .reduce((earlier, later) -> later)
                .orElse(measure);
    }
}
