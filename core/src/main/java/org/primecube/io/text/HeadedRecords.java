package org.primecube.io.text;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.primecube.io.infer.Example;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.infer.TextNumbers;
import org.primecube.script.Name;

/** The rows below a header that are data: not blank ones, a repeated header, a footer or totals. */
final class HeadedRecords implements Records {
    private static final String UNNAMED = "column_";
    private static final int LONGEST_NOTE = 20;
    private static final String TOTAL =
            "(?:(?:grand|sub)[ -]?)?(?:totals?|totaal|totale|sum|summe|gesamt(?:summe|ergebnis)?)";
    private static final Pattern TOTAL_ALONE = Pattern.compile("(?i)" + TOTAL + " ?:?");
    private static final Pattern TOTAL_OF = Pattern.compile("(?i)(?:sub)?totals? .*|.* (?:sub)?totals?:?");
    private static final Pattern LINE_BREAK = Pattern.compile("\\r\\n|[\\r\\n]");

    private final Grid grid;
    private final Header header;
    private final TextOptions options;
    private final String delimiter;
    private final List<String> columns;
    private final int named;
    private final Deque<Header.Row> ahead = new ArrayDeque<>();
    private final int footerRows;
    private final boolean keepsTotals;
    private long line;
    private List<?> last;
    private boolean afterGap;

    /** @param delimiter empty for a sheet, where a cell cannot slip into the next column */
    HeadedRecords(Grid grid, Header header, TextOptions options, String delimiter) {
        this.grid = grid;
        this.header = header;
        this.options = options;
        this.delimiter = delimiter;
        this.footerRows = options.footerRows();
        this.keepsTotals = options.keepsTotals();
        this.line = header.line();
        this.last = header.cells();
        List<String> cells = header.cells();
        this.columns = IntStream.range(0, cells.size())
                .mapToObj(index -> cells.get(index).isEmpty() ? UNNAMED + (index + 1) : cells.get(index))
                .toList();
        this.named = IntStream.range(0, cells.size())
                        .filter(index -> !cells.get(index).isEmpty())
                        .max()
                        .orElse(-1)
                + 1;
        Set<String> seen = new HashSet<>();
        for (String column : columns) {
            if (!seen.add(Name.fold(column))) {
                throw error("two columns are named '" + column + "'. Rename one of them or, if this is not the header,"
                        + " give the source `options: {header_row: N}`.");
            }
        }
    }

    static boolean isUnnamed(String column) {
        return column.matches(UNNAMED + "\\d+");
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public boolean hasSemicolons() {
        return delimiter.equals(";");
    }

    @Override
    public @Nullable List<Object> next() throws IOException {
        for (List<Object> cells = beforeFooter(); cells != null; cells = beforeFooter()) {
            if (repeatsHeader(cells)) {
                continue;
            }
            if (!keepsTotals && isTotals(cells)) {
                if (options.skipsTotals()) {
                    continue;
                }
                throw error(
                        "the row " + quote(cells) + " looks like totals, which would be counted twice. Give the source"
                                + " `options: {totals: skip}`, or `options: {totals: keep}` if it is data.");
            }
            checkWidth(cells);
            if (afterGap && !options.statesFooter() && isNote(cells) && onlyNotesFollow()) {
                throw error("the row " + quote(cells)
                        + " looks like a note below the table. Give the source `options: {footer_rows: "
                        + (ahead.size() + 1) + "}`, or `options: {footer_rows: 0}` if it is data.");
            }
            cells.replaceAll(options::clean);
            return cells.size() > columns.size() ? cells.subList(0, columns.size()) : cells;
        }
        return null;
    }

    private @Nullable List<Object> beforeFooter() throws IOException {
        while (ahead.size() <= footerRows) {
            List<Object> cells = grid.next();
            if (cells == null) {
                line = grid.line();
                return null;
            }
            if (firstFilled(cells) < cells.size()) {
                ahead.add(new Header.Row(grid.line(), cells));
            }
        }
        Header.Row row = ahead.remove();
        afterGap = row.line() > line + 1 && row.line() > line + 1 + lineBreaks(last);
        line = row.line();
        last = row.cells();
        return row.cells();
    }

    /** The further lines that a row takes. In a sheet, a cell's line breaks take none. */
    private long lineBreaks(List<?> cells) {
        return delimiter.isEmpty()
                ? 0
                : cells.stream()
                        .mapToLong(cell -> LINE_BREAK
                                .matcher(String.valueOf(cell))
                                .results()
                                .count())
                        .sum();
    }

    /** Whether a row is a note, with words in its first cell alone. A spreadsheet pads such a row to the width of the table. */
    private boolean isNote(List<Object> cells) {
        return named > 1
                && cells.get(0) instanceof String text
                && text.contains(" ")
                && !Character.isDigit(text.charAt(0))
                && cells.stream().skip(1).allMatch(Header::isBlank);
    }

    private boolean onlyNotesFollow() throws IOException {
        while (ahead.size() < LONGEST_NOTE) {
            List<Object> cells = grid.next();
            if (cells == null) {
                return ahead.stream().allMatch(row -> isNote(row.cells()));
            }
            if (firstFilled(cells) < cells.size()) {
                ahead.add(new Header.Row(grid.line(), cells));
            }
        }
        return false;
    }

    private static int firstFilled(List<Object> cells) {
        int place = 0;
        while (place < cells.size() && Header.isBlank(cells.get(place))) {
            place++;
        }
        return place;
    }

    /** Whether a row repeats the header, as where files were joined end to end. */
    private boolean repeatsHeader(List<Object> cells) {
        return named > 1 && cells.equals(header.cells());
    }

    /**
     * Whether a row holds totals: a word for a total, and after it only numbers and gaps. "Total Belgium" counts only beside a gap, as it
     * may be a name.
     */
    private boolean isTotals(List<Object> cells) {
        int place = firstFilled(cells);
        if (!(cells.get(place) instanceof String label) || !mayNameTotal(label)) {
            return false;
        }
        List<Object> rest = cells.subList(place + 1, cells.size());
        long numbers = rest.stream().filter(HeadedRecords::isNumber).count();
        long gaps = rest.stream().filter(Header::isBlank).count();
        return numbers > 0
                && numbers + gaps == rest.size()
                && (TOTAL_ALONE.matcher(label.strip()).matches()
                        || (numbers + 1 < named
                                && TOTAL_OF.matcher(label.strip()).matches()));
    }

    /** A quick test that rules out most rows as totals, since every row pays for it. */
    private static boolean mayNameTotal(String label) {
        for (int index = 0; index + 2 < label.length(); index++) {
            int letter = label.charAt(index) | ' ';
            if ((letter == 't' && label.regionMatches(true, index, "tot", 0, 3))
                    || (letter == 's'
                            && (label.regionMatches(true, index, "sum", 0, 3)
                                    || label.regionMatches(true, index, "samt", 0, 4)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isNumber(Object cell) {
        return cell instanceof BigDecimal
                || TextNumbers.parse(cell.toString().strip(), '.') != null
                || TextNumbers.parse(cell.toString().strip(), ',') != null;
    }

    /**
     * Refuses a row with too many fields. One field more may be a split 1,5, even where the last field is empty, so a row may have only the
     * further fields that most rows have.
     */
    private void checkWidth(List<Object> cells) {
        boolean surplus = cells.size() > columns.size()
                && (cells.size() != header.width()
                        || !cells.stream().skip(columns.size()).allMatch(Header::isBlank));
        if (!delimiter.isEmpty() && (surplus || cells.size() < named)) {
            String fault = surplus
                    ? "goes on after the last column, '" + columns.get(columns.size() - 1) + "'"
                    : "has no field for column '" + columns.get(cells.size()) + "'";
            throw error("the row " + quote(cells) + " " + fault + ". Give each row " + columns.size()
                    + " fields, and quote text that holds '" + delimiter + "'. The source's options `header_row` and"
                    + " `footer_rows` leave out lines above and below the table.");
        }
    }

    private String quote(List<Object> cells) {
        return Example.quote(
                cells.stream().map(TextColumn::text).collect(joining(delimiter.isEmpty() ? ", " : delimiter)));
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public String origin() {
        return grid.origin();
    }

    @Override
    public void close() throws IOException {
        grid.close();
    }
}
