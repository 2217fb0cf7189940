package org.primecube.init;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.regex.Pattern;

/** Text as YAML, so that every reader of it gets the same text back, in a block or between braces. */
final class Yaml {
    private static final Pattern PLAIN =
            Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)[\\p{L}_/][\\p{L}\\p{M}\\p{Nd}_./=()*-]*");

    private Yaml() {}

    static String scalar(String text) {
        return PLAIN.matcher(text).matches()
                ? text
                : '"' + escaped(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    static String comment(String text) {
        return "# " + escaped(text);
    }

    private static String escaped(String text) {
        return text.codePoints()
                .mapToObj(character -> switch (Character.getType(character)) {
                    case Character.CONTROL,
                            Character.FORMAT,
                            Character.SURROGATE,
                            Character.UNASSIGNED,
                            Character.LINE_SEPARATOR,
                            Character.PARAGRAPH_SEPARATOR ->
                        String.format(Locale.ROOT, character > 0xFFFF ? "\\U%08X" : "\\u%04X", character);
                    default -> Character.toString(character);
                })
                .collect(joining());
    }
}
