package org.primecube.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;

/**
 * The records of RFC 4180 text, with any line end. Empty lines are skipped.
 *
 * <p>Spark's parser forgives a quote that is never closed, and so takes the rest of the file for one field. This one
 * refuses it, which also proves that a piece of a file ends between two records.
 */
final class CsvRecords implements Closeable {
    private static final int END = -1;
    private static final int LONGEST_FIELD = 1 << 24;

    private final Reader reader;
    private final String origin;
    private final char delimiter;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder field = new StringBuilder();
    private int position;
    private int limit;
    private int previous = END;
    private long line = 1;
    private long recordLine = 1;

    /** Messages call the text {@code origin}. */
    CsvRecords(Reader reader, String origin, char delimiter) {
        this.reader = reader;
        this.origin = origin;
        this.delimiter = delimiter;
    }

    /** The fields of the next record, or null at the end. */
    @Nullable
    List<String> next() {
        int character = read();
        while (character == '\n' || character == '\r' || character == '\uFEFF') {
            character = read();
        }
        if (character == END) {
            return null;
        }
        recordLine = line;
        List<String> fields = new ArrayList<>();
        while (true) {
            field.setLength(0);
            int after = character == '"' ? readQuoted() : readPlain(character);
            fields.add(field.toString());
            if (after != delimiter) {
                return fields;
            }
            character = read();
        }
    }

    /** An error in the record that was read last. */
    DataException error(String message) {
        return new DataException(origin + ", line " + recordLine + ": " + message);
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int readPlain(int first) {
        int character = first;
        while (!endsField(character)) {
            field.append((char) character);
            character = read();
        }
        return character;
    }

    private int readQuoted() {
        while (true) {
            int character = read();
            if (character == END || field.length() > LONGEST_FIELD) {
                throw error("a quote is never closed. Close it, or double it where it is part of the text.");
            }
            if (character == '"') {
                character = read();
                if (endsField(character)) {
                    return character;
                }
                if (character != '"') {
                    throw error("text follows a closing quote. Double each quote inside quoted text.");
                }
            }
            field.append((char) character);
        }
    }

    private boolean endsField(int character) {
        return character == delimiter || character == '\n' || character == '\r' || character == END;
    }

    private int read() {
        if (position >= limit && !fill()) {
            return END;
        }
        char character = buffer[position++];
        if (character == '\r' || (character == '\n' && previous != '\r')) {
            line++;
        }
        previous = character;
        return character;
    }

    private boolean fill() {
        try {
            position = 0;
            limit = reader.read(buffer);
            return limit > 0;
        } catch (CharacterCodingException e) {
            throw new DataException(origin + " is not UTF-8 text. Save it as UTF-8.", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
