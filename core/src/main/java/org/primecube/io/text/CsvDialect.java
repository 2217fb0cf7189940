package org.primecube.io.text;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.primecube.DataException;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.Split;

/** Finds a CSV file's delimiter and header in its first lines. Each split of the file does so for itself, and finds the same. */
final class CsvDialect {
    private static final int MOST_CHARACTERS = 1 << 20;
    private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=(.)\"?[\r\n]");

    private record Trial(char delimiter, List<Header.Row> sample) {
        /** How well the delimiter parts the rows alike: by the rows of one width, and then by that width. */
        long score() {
            int width = Header.width(sample);
            long alike =
                    sample.stream().filter(row -> row.cells().size() == width).count();
            return width < 2 ? 0 : alike * MOST_CHARACTERS + width;
        }
    }

    private CsvDialect() {}

    static Records open(Split split, TextOptions options, Configuration configuration) throws IOException {
        String head = head(split, options, configuration);
        Trial best = null;
        for (char delimiter : delimiters(head, options).toCharArray()) {
            Trial trial = new Trial(delimiter, sample(head, delimiter, options));
            if (best == null || trial.score() > best.score()) {
                best = trial;
            }
            if (delimiter == '\t' && options.format() == SourceFormat.TSV && trial.score() > 0) {
                break;
            }
        }
        char delimiter = requireNonNull(best).delimiter();
        Optional<Header> header = Header.find(best.sample(), options.headerRow());
        String origin = split.fileName() + ", line";
        CsvGrid grid = new CsvGrid(split.text(configuration, options.encoding()), origin, delimiter, options);
        try {
            if (split.start() == 0) {
                grid.skipTo(header.map(Header::line).orElse((long) options.headerRow()));
                if (header.isPresent()) {
                    grid.next();
                }
            }
            return new HeadedRecords(
                    grid, header.orElse(new Header(1, List.of(), 0)), options, String.valueOf(delimiter));
        } catch (IOException | DataException e) {
            grid.close();
            throw e;
        }
    }

    /** The delimiters to try. The first of them wins a tie, and serves a file of one column. */
    private static String delimiters(String head, TextOptions options) {
        Matcher hint = EXCEL_HINT.matcher(head);
        if (options.delimiter() != null || hint.lookingAt()) {
            return options.delimiter() != null ? options.delimiter().toString() : hint.group(1);
        }
        String found = "";
        for (char delimiter : "\t;,|".toCharArray()) {
            found += head.indexOf(delimiter) >= 0 ? String.valueOf(delimiter) : "";
        }
        return found.isEmpty() ? (options.format() == SourceFormat.TSV ? "\t" : ",") : found;
    }

    /** The start of the file, in whole lines unless the first is longer than any real one. */
    private static String head(Split split, TextOptions options, Configuration configuration) throws IOException {
        StringBuilder head = new StringBuilder();
        try (Reader reader = split.whole().text(configuration, options.encoding())) {
            char[] buffer = new char[1 << 13];
            long ends = 0;
            for (int count = reader.read(buffer); count > 0; count = reader.read(buffer)) {
                head.append(buffer, 0, count);
                for (int index = 0; index < count; index++) {
                    ends += buffer[index] == '\n' || buffer[index] == '\r' ? 1 : 0;
                }
                if (ends > 2L * (Header.SAMPLE + options.headerRow()) || head.length() > MOST_CHARACTERS) {
                    int last = Math.max(head.lastIndexOf("\n"), head.lastIndexOf("\r"));
                    return last < 0 ? head.toString() : head.substring(0, last + 1);
                }
            }
        }
        return head.toString();
    }

    private static List<Header.Row> sample(String head, char delimiter, TextOptions options) throws IOException {
        List<Header.Row> sample = new ArrayList<>();
        CsvGrid grid = new CsvGrid(new StringReader(head), "", delimiter, options);
        grid.skipTo(options.headerRow() == 0 && EXCEL_HINT.matcher(head).lookingAt() ? 2 : options.headerRow());
        while (sample.size() < Header.SAMPLE) {
            try {
                List<Object> cells = grid.next();
                if (cells == null) {
                    break;
                }
                if (!cells.stream().allMatch(Header::isBlank)) {
                    sample.add(new Header.Row(grid.line(), cells));
                }
            } catch (DataException misquoted) {
                // A title, or a sign of the wrong delimiter. Among the data it is reported when the file is read.
                grid.skipTo(grid.line() + 1);
            }
        }
        return sample;
    }
}
