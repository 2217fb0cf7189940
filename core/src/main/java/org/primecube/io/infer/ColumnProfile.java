package org.primecube.io.infer;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a column's cells would be in each notation of numbers and dates. {@link org.primecube.io.text.TypeInference} chooses among them. */
public final class ColumnProfile implements Serializable {
    private static final long serialVersionUID = 1;

    /** So many values of a text column are still tried as numbers and dates, to tell text from spoilt numbers. */
    private static final int TRIED = 200;

    private static final int SAMPLES = 16;

    private final NumberProfile withPoint = new NumberProfile();
    private final NumberProfile withComma = new NumberProfile();
    private final DateProfile dates = new DateProfile();
    private @Nullable Example twoNumbers;
    private @Nullable Example twoNumbersWithComma;
    private @Nullable Example code;
    private @Nullable Example paddedCode;
    private @Nullable Example first;
    private final ArrayList<Object> samples = new ArrayList<>();
    private long values;
    private boolean typed;
    private boolean placeholders;

    /** {@code here} gives a text the place of its row. */
    public void add(Object cell, Function<String, Example> here) {
        if (samples.size() < SAMPLES && !cell.equals("")) {
            samples.add(cell);
        }
        if (cell instanceof BigDecimal number) {
            typed = true;
            withPoint.add(number, "", here);
            withComma.add(number, "", here);
            if (!dates.isRuledOut()) {
                dates.add(number.toPlainString(), here);
            }
            return;
        }
        String text = cell.toString().strip();
        if (TextColumn.isMissing(text)) {
            placeholders |= !cell.equals("");
            return;
        }
        boolean early = values++ < TRIED;
        first = first == null ? here.apply(text) : first;
        if (early || withPoint.misfit() == null || withComma.misfit() == null) {
            addNumber(text, early, here);
        }
        if (early || !dates.isRuledOut()) {
            dates.add(text, here);
        }
    }

    private void addNumber(String text, boolean early, Function<String, Example> here) {
        boolean comma = text.indexOf(',') >= 0;
        boolean marked = comma || text.indexOf('.') >= 0;
        BigDecimal point = !marked || early || withPoint.misfit() == null ? TextNumbers.parse(text, '.') : null;
        BigDecimal other = !marked ? point : early || withComma.misfit() == null ? TextNumbers.parse(text, ',') : null;
        withPoint.add(point, text, here);
        withComma.add(other, text, here);
        if (paddedCode == null && (point != null || other != null) && TextNumbers.isCode(text)) {
            code = code == null ? here.apply(text) : code;
            paddedCode = text.charAt(0) == '+' || TextNumbers.isPadded(text) ? here.apply(text) : null;
        }
        if (marked && point != null && other != null) {
            twoNumbers = twoNumbers == null ? here.apply(text) : twoNumbers;
            twoNumbersWithComma = twoNumbersWithComma == null && comma ? here.apply(text) : twoNumbersWithComma;
        }
    }

    /** Takes in a later split, which starts after {@code lines} lines of its file. */
    public void add(ColumnProfile later, long lines) {
        withPoint.add(later.withPoint, lines);
        withComma.add(later.withComma, lines);
        dates.add(later.dates, lines);
        twoNumbers = Example.earlier(twoNumbers, later.twoNumbers, lines);
        twoNumbersWithComma = Example.earlier(twoNumbersWithComma, later.twoNumbersWithComma, lines);
        code = Example.earlier(code, later.code, lines);
        paddedCode = Example.earlier(paddedCode, later.paddedCode, lines);
        first = Example.earlier(first, later.first, lines);
        later.samples.stream().limit(SAMPLES - samples.size()).forEach(samples::add);
        values += later.values;
        typed |= later.typed;
        placeholders |= later.placeholders;
    }

    public NumberProfile numbers(char mark) {
        return mark == '.' ? withPoint : withComma;
    }

    /** The first few cells that are not empty. */
    public List<Object> samples() {
        return samples;
    }

    public DateProfile dates() {
        return dates;
    }

    /** A value that is one number with a decimal point and another with a decimal comma: 1,234 if there is one, else 1.234. */
    public @Nullable Example twoNumbers() {
        return twoNumbersWithComma != null ? twoNumbersWithComma : twoNumbers;
    }

    /** The first value such as 007. 12E3 is one too, but not 1e300 beside fractions, which no decimal could hold. */
    public @Nullable Example code() {
        Digits digits = withPoint.digits();
        return withPoint.arePrintedDoubles() && digits.scale() > 0 && !digits.fitDecimal() ? paddedCode : code;
    }

    /** The first cell that is text, and no spelling of a missing value. */
    public @Nullable Example first() {
        return first;
    }

    /** Whether the file itself says of some cell that it is a number. */
    public boolean hasTypedNumbers() {
        return typed;
    }

    /** Whether every cell is empty or spells a missing value. */
    public boolean hasNoValue() {
        return values == 0 && !typed;
    }

    public boolean isEmpty() {
        return hasNoValue() && !placeholders;
    }
}
