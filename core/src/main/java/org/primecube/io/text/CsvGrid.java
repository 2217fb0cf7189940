package org.primecube.io.text;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The records of RFC 4180 text, with any line end. Empty lines are skipped, and so are spaces outside quotes at either end of a field.
 *
 * <p>Spark's parser forgives a quote that is never closed, and so takes the rest of the file for one field. This one
 * refuses it, which also proves that a split of a file ends between two records.
 */
final class CsvGrid implements Grid {
    /** For a quote or an escape that the file does not have. */
    static final int NONE = -2;

    private static final int END = -1;
    private static final int LONGEST_FIELD = 1 << 24;

    /** What DOS programs put at the end of a file. */
    private static final char END_OF_FILE = 0x1A;

    private final Reader reader;
    private final String origin;
    private final char delimiter;
    private final int quote;
    private final int escape;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder field = new StringBuilder();
    private int position;
    private int limit;
    private int previous = END;
    private long line = 1;
    private long recordLine = 1;
    private int width = 1;

    CsvGrid(Reader reader, String origin, char delimiter, TextOptions options) {
        this.reader = reader;
        this.origin = origin;
        this.delimiter = delimiter;
        this.quote = options.quote();
        this.escape = options.escape();
    }

    @Override
    public @Nullable List<Object> next() throws IOException {
        int character = read();
        while (character == '\n' || character == '\r' || character == '\uFEFF' || character == END_OF_FILE) {
            character = read();
        }
        recordLine = line;
        if (character == END) {
            return null;
        }
        List<Object> fields = new ArrayList<>(width);
        while (true) {
            field.setLength(0);
            character = skipSpaces(character);
            int after = character == quote ? readQuoted() : readPlain(character);
            fields.add(field.toString());
            if (after != delimiter) {
                width = fields.size();
                return fields;
            }
            character = read();
        }
    }

    /** Goes to the start of a line, whatever quotes lie before it. */
    void skipTo(long wanted) throws IOException {
        int character = 0;
        while (line < wanted && character != END) {
            character = read();
        }
    }

    @Override
    public long line() {
        return recordLine;
    }

    @Override
    public String origin() {
        return origin;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private int skipSpaces(int first) throws IOException {
        int character = first;
        while (isSpace(character)) {
            character = read();
        }
        return character;
    }

    private boolean isSpace(int character) {
        return (character == ' ' || character == '\t' || character == '\u00A0' || character == 0)
                && character != delimiter;
    }

    private int readPlain(int first) throws IOException {
        int character = first;
        while (!endsField(character)) {
            if (field.length() > LONGEST_FIELD) {
                throw error("a field has more than " + LONGEST_FIELD + " characters. Is this a CSV file?");
            }
            field.append((char) character);
            character = read();
        }
        while (!field.isEmpty() && isSpace(field.charAt(field.length() - 1))) {
            field.setLength(field.length() - 1);
        }
        return character;
    }

    private int readQuoted() throws IOException {
        while (true) {
            int character = read();
            if (character == escape) {
                character = read();
                if (character != quote && character != escape) {
                    field.append((char) escape);
                }
            } else if (character == quote) {
                character = read();
                if (character != quote) {
                    character = skipSpaces(character);
                    if (endsField(character)) {
                        return character;
                    }
                    throw error(
                            "text follows a closing quote. Double each quote inside quoted text. Or give the source"
                                    + " `options: {escape: '\\'}` if the file writes \\\", or `options: {quote: none}` if it quotes nothing.");
                }
            }
            if (character == END || field.length() > LONGEST_FIELD) {
                throw error("a quote is never closed. Close it, or double it where it is part of the text.");
            }
            field.append((char) character);
        }
    }

    private boolean endsField(int character) {
        return character == delimiter || character == '\n' || character == '\r' || character == END;
    }

    private int read() throws IOException {
        if (position >= limit) {
            position = 0;
            limit = reader.read(buffer);
            if (limit <= 0) {
                return END;
            }
        }
        char character = buffer[position++];
        if (character == '\r' || (character == '\n' && previous != '\r')) {
            line++;
        }
        previous = character;
        return character;
    }
}
