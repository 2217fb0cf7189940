package org.primecube.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.primecube.io.ValueText;

/** Members and numbers as a page shows them. */
final class Labels {
    private static final int CONTROL_PICTURES = 0x2400;

    private Labels() {}

    static String member(@Nullable Object value) {
        if (value == null) {
            return "(null)";
        }
        String text = ValueText.of(value);
        return text.isEmpty() ? "(empty)" : text;
    }

    static String members(List<@Nullable Object> values) {
        return values.stream().map(Labels::member).collect(joining(" · "));
    }

    /** An exact number has every digit. A double has two decimal places, or below 1 at least four. */
    static String number(Number value) {
        if (!isFloating(value)) {
            BigDecimal exact = new BigDecimal(value.toString());
            return grouped(exact, exact.scale());
        }
        double size = Math.abs(value.doubleValue());
        if (!Double.isFinite(size) || size >= 1e15 || (size > 0 && size < 1e-6)) {
            return String.format(Locale.ROOT, "%.4g", value.doubleValue());
        }
        BigDecimal number = new BigDecimal(value.toString());
        return size >= 1 || size == 0
                ? grouped(number, 2)
                : grouped(number, Math.max(4, number.round(new MathContext(3)).scale()));
    }

    static boolean isFloating(@Nullable Object value) {
        return value instanceof Double || value instanceof Float;
    }

    /** For an element or a double-quoted attribute. A browser would drop control codes, so they are shown as their pictures. */
    static String html(String text) {
        StringBuilder visible = new StringBuilder();
        text.chars()
                .forEach(c -> visible.append((char) (c < ' ' && c != '\n' && c != '\t' ? CONTROL_PICTURES + c : c)));
        return StringEscapeUtils.escapeHtml4(visible.toString());
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    private static String grouped(BigDecimal number, int places) {
        return String.format(Locale.ROOT, "%,." + Math.max(0, places) + "f", number);
    }
}
