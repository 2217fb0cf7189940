package org.primecube.io.text;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.primecube.io.TextDecoder;
import org.primecube.io.infer.DateOrder;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.infer.TextDates;
import org.primecube.io.infer.TextNumbers;

/**
 * The row that names the columns, below any title, export details or names of column groups. A wrong choice cannot pass
 * unseen, since the model's columns are then missing.
 *
 * @param width how many cells most rows have
 */
record Header(long line, List<String> cells, int width) {
    /** How many rows of a file's start are looked at. */
    static final int SAMPLE = 100;

    private static final int DEEPEST = 30;
    private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");

    /** A row that is not blank. */
    record Row(long line, List<Object> cells) {
        int filled() {
            return (int) cells.stream().filter(cell -> !isBlank(cell)).count();
        }
    }

    static boolean isBlank(Object cell) {
        return cell instanceof String text && text.isBlank();
    }

    /** The row at {@code givenLine}, or else the first that has a name and no value over each column that holds data. */
    static Optional<Header> find(List<Row> sample, int givenLine) {
        if (sample.isEmpty()) {
            return Optional.empty();
        }
        int width = width(sample);
        Row row = givenLine > 0
                ? sample.get(0)
                : IntStream.range(0, Math.min(DEEPEST, sample.size()))
                        .filter(place -> namesAll(sample.get(place), sample.subList(place + 1, sample.size()), width))
                        .mapToObj(sample::get)
                        .findFirst()
                        .or(() -> sample.stream()
                                .filter(candidate -> candidate.filled() * 2 > width && hasOnlyNames(candidate))
                                .findFirst())
                        .orElse(sample.get(0));
        List<String> names = row.cells().stream()
                .map(cell -> TextDecoder.composed(
                        SPACES.matcher(TextColumn.text(cell)).replaceAll(" ").strip()))
                .toList();
        return Optional.of(new Header(row.line(), names, width));
    }

    /** The commonest number of cells. Of two that are as common, that of the earlier row that could be a header. */
    static int width(List<Row> sample) {
        Map<Integer, Long> counts =
                sample.stream().collect(groupingBy(row -> row.cells().size(), counting()));
        return sample.stream()
                .map(row -> row.cells().size())
                .max(Comparator.<Integer, Long>comparing(size -> counts.getOrDefault(size, 0L))
                        .thenComparing(size -> size > 1))
                .orElse(0);
    }

    private static boolean namesAll(Row row, List<Row> below, int width) {
        BitSet unnamed = new BitSet();
        for (Row data : below) {
            if (data.cells().size() == width) {
                IntStream.range(0, width)
                        .filter(column -> !isBlank(data.cells().get(column)))
                        .forEach(unnamed::set);
            }
        }
        IntStream.range(0, row.cells().size())
                .filter(column -> !isBlank(row.cells().get(column)))
                .forEach(unnamed::clear);
        // pandas and R give their row numbers no name.
        if (isBlank(row.cells().get(0))) {
            unnamed.clear(0);
        }
        return unnamed.isEmpty()
                && row.cells().stream().skip(width).allMatch(Header::isBlank)
                && hasOnlyNames(row)
                && (row.filled() > 1 || below.stream().allMatch(data -> data.filled() <= 1));
    }

    /** Whether every cell of a row could name a column, as a year can. */
    private static boolean hasOnlyNames(Row row) {
        return row.cells().stream()
                .map(cell -> TextColumn.text(cell).strip())
                .allMatch(text -> text.matches("(19|20)\\d\\d")
                        || (TextNumbers.parse(text, '.') == null
                                && TextNumbers.parse(text, ',') == null
                                && TextDates.parse(text, DateOrder.DMY) == null
                                && TextDates.parse(text, DateOrder.MDY) == null));
    }
}
