package org.primecube.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.text.Normalizer;
import java.util.Optional;

/**
 * Decodes UTF-8, and takes a byte that is not UTF-8 for windows-1252. So both are read with no look ahead, as is a file that mixes them.
 * Western words have few such bytes in a row. A longer run is Cyrillic, Greek or Asian text in some code page, and fails with a
 * {@link CharacterCodingException}.
 */
public final class TextDecoder extends Reader {
    /** The bytes that {@link #marked} looks at. */
    public static final int HEAD = 4;

    private static final int LONGEST_RUN = 3;
    private static final int BUFFER = 1 << 13;
    private static final String WESTERN = western();

    private final InputStream input;
    private final CharsetDecoder utf8 = UTF_8.newDecoder();
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer characters = CharBuffer.allocate(BUFFER).flip();
    private boolean ended;
    private int run;
    private byte previous;

    private TextDecoder(InputStream input) {
        this.input = input;
    }

    /** Each byte's character. */
    private static String western() {
        byte[] all = new byte[256];
        for (int value = 0; value < all.length; value++) {
            all[value] = (byte) value;
        }
        return new String(all, Charset.forName("windows-1252"));
    }

    /** Fails on bytes that the encoding does not have. */
    public static Reader reader(InputStream input, Charset encoding) {
        return encoding.equals(UTF_8) ? new TextDecoder(input) : new InputStreamReader(input, encoding.newDecoder());
    }

    /** The encoding that a file's first bytes show: by a byte-order mark, or by the zeros in Latin letters. */
    public static Optional<Charset> marked(byte[] head) {
        int start = 0;
        for (int index = 0; index < HEAD; index++) {
            start = start << Byte.SIZE | (index < head.length ? head[index] & 0xFF : 1);
        }
        if (start == 0xFFFE0000 || start == 0x0000FEFF) {
            return Optional.of(Charset.forName(start < 0 ? "UTF-32LE" : "UTF-32BE"));
        }
        if (start >>> 16 == 0xFFFE || (start & 0x00FF00FF) == 0) {
            return Optional.of(UTF_16LE);
        }
        if (start >>> 16 == 0xFEFF || (start & 0xFF00FF00) == 0) {
            return Optional.of(UTF_16BE);
        }
        return start >>> 8 == 0xEFBBBF ? Optional.of(UTF_8) : Optional.empty();
    }

    /** An accent that is a character of its own, as macOS stores it, joins its letter. */
    public static String composed(String text) {
        for (int index = 0; index < text.length(); index++) {
            if (text.charAt(index) >= 0x300) {
                return Normalizer.normalize(text, Normalizer.Form.NFC);
            }
        }
        return text;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!characters.hasRemaining()) {
            if (ended) {
                return -1;
            }
            bytes.compact();
            int count = input.read(bytes.array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            bytes.position(bytes.position() + Math.max(0, count)).flip();
            decode();
        }
        int count = Math.min(length, characters.remaining());
        characters.get(into, offset, count);
        return count;
    }

    /** No byte gives more than one character, so there is room for all. */
    private void decode() throws CharacterCodingException {
        characters.clear();
        while (true) {
            int from = bytes.position();
            CoderResult result = utf8.decode(bytes, characters, ended);
            for (int index = from; run > 0 && index < bytes.position(); index++) {
                // Some pairs of bytes of an Asian code page are UTF-8 by chance.
                run = bytes.get(index) < 0 ? run + 1 : 0;
                if (run > LONGEST_RUN) {
                    throw new CharacterCodingException();
                }
            }
            if (!result.isError()) {
                characters.flip();
                return;
            }
            byte stray = bytes.get();
            // A row of one character is a rule or a filler in any language.
            run = run > 0 && stray == previous ? run : run + 1;
            previous = stray;
            char western = WESTERN.charAt(stray & 0xFF);
            if (western == '\uFFFD' || run > LONGEST_RUN) {
                result.throwException();
            }
            characters.put(western);
        }
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
