package org.primecube.script;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows a password by where it stands: after a key that names one, or before the {@code @} of a URL. */
public final class Secrets {
    private static final String KEY =
            "(?:pas{1,3}w?(?:or|o|r|ro)?d|pwd|pass(?:phrase)?|secret|token|credentials?|(?:secret|access|account|private|api)[._-]?key)\\d?";
    private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^']++|'')*+'";
    private static final Pattern KEY_END = Pattern.compile("(?i)" + KEY + "$");

    /** Group 1 is the password. The bounds keep a search of any text quick. */
    private static final List<Pattern> PLACES = List.of(
            Pattern.compile("(?i)(?:" + KEY + "|[?&]sig)=(\\{[^\r\n]{0,200}}|[^;\r\n]{1,500}(?=;)|\\S{1,2000})"),
            Pattern.compile("(?i)" + KEY + "[\"']?:\\s{0,200}(?:[|>][+-]?\\s{1,200})?(" + QUOTED + "|[^\r\n]+)"),
            Pattern.compile("://[^\\s/:@]{0,200}:(?!\\d{1,5}[/;?])(\\S{1,500})@"),
            Pattern.compile("(?i)jdbc:oracle:\\w{1,10}:[^\\s/@]{1,200}/(\\S{1,500})@"));

    private Secrets() {}

    /** Whether an option of this name holds a password. */
    public static boolean isKey(String option) {
        return KEY_END.matcher(option).find();
    }

    /** The text with a star for each character of a password, so that offsets into it still hold. */
    public static String hide(String text) {
        char[] shown = text.toCharArray();
        for (Pattern place : PLACES) {
            Matcher found = place.matcher(text);
            while (found.find()) {
                for (int index = found.start(1); index < found.end(1); index++) {
                    shown[index] = Position.endsLine(shown[index]) ? shown[index] : '*';
                }
            }
        }
        return new String(shown);
    }
}
