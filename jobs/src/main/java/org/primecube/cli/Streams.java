package org.primecube.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;

/** The standard streams. {@code output} holds results and nothing else. */
record Streams(InputStream input, Writer output, PrintWriter errors) {
    void error(String message) {
        errors.println("error: " + Terminal.printableLines(message));
    }

    void warn(String message) {
        errors.println("warning: " + Terminal.printableLines(message));
    }
}
