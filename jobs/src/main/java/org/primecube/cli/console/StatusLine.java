package org.primecube.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;

/** One line at the foot of a terminal that is drawn over and over, and gives way to all that is printed. */
final class StatusLine {
    private static final String ERASE = "\r\u001b[K";
    /** A line that wrapped could not be erased. */
    private static final String NO_WRAP = "\u001b[?7l";

    private static final String WRAP = "\u001b[?7h";

    private final PrintStream terminal;
    private boolean drawn;
    private boolean inMidLine;

    StatusLine(PrintStream terminal) {
        this.terminal = terminal;
    }

    /** Does nothing while a printed line is unfinished. */
    synchronized void draw(String text) {
        if (!inMidLine) {
            send(ERASE + NO_WRAP + Terminal.printable(text) + WRAP);
            drawn = true;
        }
    }

    synchronized void erase() {
        if (drawn) {
            send(ERASE);
            drawn = false;
        }
    }

    /** A stream to the same terminal that erases the line before it prints. */
    OutputStream around(OutputStream stream) {
        return new FilterOutputStream(stream) {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (length > 0) {
                    print(stream, bytes, offset, length);
                }
            }
        };
    }

    private void print(OutputStream stream, byte[] bytes, int offset, int length) throws IOException {
        // The lock is not held while writing: a full pipe would hold up warnings, and the end of the process.
        synchronized (this) {
            erase();
            inMidLine = true;
        }
        stream.write(bytes, offset, length);
        synchronized (this) {
            inMidLine = bytes[offset + length - 1] != '\n';
        }
    }

    private void send(String text) {
        terminal.writeBytes(text.getBytes(UTF_8));
        terminal.flush();
    }
}
