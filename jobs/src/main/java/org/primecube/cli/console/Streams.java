package org.primecube.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The standard streams. {@code output} holds results and nothing else.
 *
 * @param warnings all that have been given
 */
public record Streams(InputStream input, Writer output, PrintWriter errors, Screen screen, List<String> warnings) {
    /** Streams that are no terminal. */
    public Streams(InputStream input, Writer output, PrintWriter errors) {
        this(input, output, errors, Screen.none(), new CopyOnWriteArrayList<>());
    }

    public static Streams ofProcess() {
        Screen screen = Screen.ofProcess();
        // What libraries print gives way to the status line too.
        System.setErr(new PrintStream(screen.errors(), true, UTF_8));
        // System.out would encode by the locale, and hide a failure to write.
        return new Streams(
                System.in,
                new BufferedWriter(
                        new OutputStreamWriter(screen.output(new FileOutputStream(FileDescriptor.out)), UTF_8)),
                new PrintWriter(System.err, true, UTF_8),
                screen,
                new CopyOnWriteArrayList<>());
    }

    public void error(String message) {
        errors.println("error: " + Terminal.printableLines(message));
    }

    public void warn(String message) {
        warnings.add(message);
        errors.println("warning: " + Terminal.printableLines(message));
    }
}
