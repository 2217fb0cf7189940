package org.primecube.cli.console;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jline.terminal.spi.SystemStream;
import org.primecube.shell.Terminals;

/** Which of the standard streams are a terminal, and the status line that they share there. */
public final class Screen {
    private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

    private final Predicate<SystemStream> test;
    private final Map<SystemStream, Boolean> known = new ConcurrentHashMap<>();
    private final StatusLine status = new StatusLine(System.err);

    private Screen(Predicate<SystemStream> test) {
        this.test = test;
    }

    static Screen ofProcess() {
        return new Screen(Terminals::isTerminal);
    }

    static Screen none() {
        return new Screen(stream -> false);
    }

    public boolean showsOutput() {
        return isTerminal(SystemStream.Output);
    }

    /** Whether someone types the input and sees the output. */
    public boolean isInteractive() {
        return isTerminal(SystemStream.Input) && showsOutput();
    }

    /** Not where the output is piped, since the program that reads it may be using the terminal. */
    boolean showsStatus() {
        return !"dumb".equals(System.getenv("TERM"))
                && isTerminal(SystemStream.Error)
                && (showsOutput() || Files.isRegularFile(STANDARD_OUTPUT));
    }

    StatusLine status() {
        return status;
    }

    OutputStream output(OutputStream standardOutput) {
        return Files.isRegularFile(STANDARD_OUTPUT) ? standardOutput : status.around(standardOutput);
    }

    OutputStream errors() {
        return status.around(System.err);
    }

    /** Each test starts a process, so it is put off until it is needed. */
    private boolean isTerminal(SystemStream stream) {
        return known.computeIfAbsent(stream, test::test);
    }
}
