package org.primecube.io.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The cells of one sheet: a formula gives its stored result, and a number in a date's format gives ISO text. */
final class SheetGrid implements Grid {
    /** Excel shows 15 digits, and stores 19.99 as 19.989999999999998. */
    private static final MathContext SHOWN = new MathContext(15, RoundingMode.HALF_UP);

    private static final int STORED_DIGITS = 17;
    private static final BigDecimal LAST_DAY = BigDecimal.valueOf(2_958_466);
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]|(?i)am/pm");
    private static final Pattern ESCAPED = Pattern.compile("_x(\\p{XDigit}{4})_");

    private enum Shape {
        NUMBER,
        DATE,
        TIME,
        PADDED
    }

    private final ReadableWorkbook workbook;
    private final Stream<Row> stream;
    private final Iterator<Row> rows;
    private final String origin;
    private final Deque<Header.Row> ahead = new ArrayDeque<>();
    private final Map<Integer, Shape> shapes = new HashMap<>();
    private long line;
    private boolean calculated;

    SheetGrid(ReadableWorkbook workbook, Sheet sheet, String file) throws IOException {
        this.workbook = workbook;
        this.stream = sheet.openStream();
        this.rows = stream.iterator();
        this.origin = file + ", sheet '" + sheet.getName() + "', row";
    }

    /** Finds the header, and goes on below it. */
    Optional<Header> header(int givenLine) {
        List<Header.Row> sample = new ArrayList<>();
        while (sample.size() < Header.SAMPLE && rows.hasNext()) {
            Header.Row row = read();
            if (row.line() >= givenLine && row.filled() > 0) {
                sample.add(row);
            }
        }
        int width = sample.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
        for (Header.Row row : sample) {
            while (row.cells().size() < width) {
                row.cells().add("");
            }
        }
        Optional<Header> header = Header.find(sample, givenLine);
        header.ifPresent(found ->
                sample.stream().filter(row -> row.line() > found.line()).forEach(ahead::add));
        return header;
    }

    @Override
    public @Nullable List<Object> next() {
        try {
            Header.Row row = !ahead.isEmpty() ? ahead.remove() : rows.hasNext() ? read() : null;
            line = row == null ? line : row.line();
            return row == null ? null : row.cells();
        } catch (RuntimeException e) {
            // The reader has no one exception type for broken XML.
            throw error("the sheet is damaged after this row: " + e.getMessage());
        }
    }

    private Header.Row read() {
        Row row = rows.next();
        List<Object> cells = new ArrayList<>();
        for (Cell cell : row) {
            cells.add(cell == null ? "" : value(cell));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).equals("")) {
            cells.remove(cells.size() - 1);
        }
        return new Header.Row(row.getRowNum(), cells);
    }

    private Object value(Cell cell) {
        Object value = cell.getValue();
        calculated |= value != null && cell.getFormula() != null;
        if (value instanceof BigDecimal number) {
            return number(cell, number);
        }
        if (cell.getType() == CellType.ERROR) {
            return Objects.requireNonNullElse(cell.getRawValue(), "#ERROR");
        }
        if (value == null) {
            // A formula's result is empty text, or a program wrote it and no spreadsheet has worked it out yet.
            String formula = cell.getFormula();
            return formula == null || calculated || formula.contains("\"\"") ? "" : "=" + formula;
        }
        return ESCAPED.matcher(value.toString().strip())
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private Object number(Cell cell, BigDecimal stored) {
        Shape shape = cell.getDataFormatId() == null
                ? Shape.NUMBER
                : shapes.computeIfAbsent(cell.getDataFormatId(), id -> shape(id, cell.getDataFormatString()));
        if ((shape == Shape.DATE || shape == Shape.TIME) && stored.signum() >= 0 && stored.compareTo(LAST_DAY) < 0) {
            LocalDateTime time = time(stored);
            if (shape == Shape.TIME && stored.compareTo(BigDecimal.ONE) < 0) {
                return time.format(DateTimeFormatter.ISO_LOCAL_TIME);
            }
            return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? time.toLocalDate().toString()
                    : time.toString();
        }
        BigDecimal number = stored.stripTrailingZeros();
        if (number.scale() > 0 && number.precision() <= STORED_DIGITS) {
            number = number.round(SHOWN).stripTrailingZeros();
        }
        number = number.scale() < 0 && number.scale() > -STORED_DIGITS * 2 ? number.setScale(0) : number;
        if (shape == Shape.PADDED && number.scale() == 0 && number.signum() >= 0) {
            String digits = number.toPlainString();
            return "0".repeat(Math.max(0, cell.getDataFormatString().length() - digits.length())) + digits;
        }
        return number;
    }

    /** Excel counts a 29 February 1900, which never was. */
    private LocalDateTime time(BigDecimal days) {
        LocalDateTime start = workbook.isDate1904()
                ? LocalDateTime.of(1904, 1, 1, 0, 0)
                : LocalDateTime.of(1899, 12, days.intValue() <= 60 ? 31 : 30, 0, 0);
        return start.plus(Duration.ofMillis(
                Math.round(days.doubleValue() * Duration.ofDays(1).toMillis())));
    }

    /** The numbers are those of the formats that are built in. */
    private static Shape shape(int id, @Nullable String format) {
        if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
            return Shape.DATE;
        }
        if (format == null) {
            return (id >= 18 && id <= 21) || id == 45 || id == 47 ? Shape.TIME : Shape.NUMBER;
        }
        if (format.matches("00+")) {
            return Shape.PADDED;
        }
        String codes = LITERALS.matcher(format).replaceAll("");
        if (format.matches("(?i).*\\[(h+|m+|s+)].*")) {
            return Shape.NUMBER;
        }
        return codes.matches("(?i).*(d|y|mmm).*")
                ? Shape.DATE
                : codes.matches("(?i).*[hs].*") ? Shape.TIME : Shape.NUMBER;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public String origin() {
        return origin;
    }

    @Override
    public void close() {
        stream.close();
    }
}
