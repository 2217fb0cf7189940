package org.primecube.io.infer;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5, 1'234.5, 1,23,456, (12.5), 12.5- and 1.5e3. */
public final class TextNumbers {
    private static final int LONGEST = 400;
    private static final int LONG_DIGITS = 18;
    private static final String SPACERS = " '\u00A0\u202F\u2009\u2019";
    private static final Pattern WITH_POINT = form('.', ',');
    private static final Pattern WITH_COMMA = form(',', '.');

    private TextNumbers() {}

    private static Pattern form(char mark, char separator) {
        String grouped = "[1-9]\\d{0,2}([" + separator + SPACERS + "])\\d{3}(?:\\1\\d{3})*"
                + (separator == ',' ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "");
        return Pattern.compile(
                "(?:(?:\\d+|" + grouped + ")(?:[" + mark + "]\\d*)?|[" + mark + "]\\d+)(?:[eE][+-]?\\d{1,3})?");
    }

    /** The number, with {@code mark} between its whole part and its fraction; null for what is none. */
    public static @Nullable BigDecimal parse(String text, char mark) {
        long unscaled = 0;
        int markAt = -1;
        int start = text.startsWith("-") ? 1 : 0;
        if (text.length() > LONG_DIGITS || text.length() == start) {
            return spelled(text, mark);
        }
        for (int index = start; index < text.length(); index++) {
            char character = text.charAt(index);
            if (character >= '0' && character <= '9') {
                unscaled = unscaled * 10 + (character - '0');
            } else if (character == mark && markAt < 0 && index > start) {
                markAt = index;
            } else {
                return spelled(text, mark);
            }
        }
        return BigDecimal.valueOf(start == 0 ? unscaled : -unscaled, markAt < 0 ? 0 : text.length() - markAt - 1);
    }

    /** Whether a program would read a number where a person would not: 007, +31201234567, 12E3 (but not 1e-05). */
    static boolean isCode(String number) {
        if (isPadded(number)) {
            return true;
        }
        int exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
        boolean suspect = exponent >= 0 ? Character.isDigit(number.charAt(exponent + 1)) : number.charAt(0) == '+';
        return suspect && number.indexOf('.') < 0 && number.indexOf(',') < 0;
    }

    /** Whether the text has a leading zero. */
    static boolean isPadded(String number) {
        int start = number.charAt(0) == '-' || number.charAt(0) == '+' ? 1 : 0;
        return number.charAt(start) == '0'
                && start + 1 < number.length()
                && Character.isDigit(number.charAt(start + 1));
    }

    private static @Nullable BigDecimal spelled(String text, char mark) {
        if (text.isEmpty() || text.length() > LONGEST || Character.isLetter(text.charAt(0))) {
            return null;
        }
        boolean brackets = text.startsWith("(") && text.endsWith(")");
        boolean before = "-+\u2212\u2013".indexOf(text.charAt(0)) >= 0;
        boolean after = !before && text.endsWith("-");
        String body = text.substring(brackets || before ? 1 : 0, text.length() - (brackets || after ? 1 : 0));
        if (!(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(body).matches()) {
            return null;
        }
        StringBuilder plain = new StringBuilder(body.length());
        for (int index = 0; index < body.length(); index++) {
            char character = body.charAt(index);
            if (character == mark) {
                plain.append('.');
            } else if (character != '.' && character != ',' && SPACERS.indexOf(character) < 0) {
                plain.append(character);
            }
        }
        BigDecimal number = new BigDecimal(plain.toString());
        return brackets || after || (before && text.charAt(0) != '+') ? number.negate() : number;
    }
}
