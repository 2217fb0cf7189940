package org.primecube.shell;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.CompletionMatcherImpl;
import org.jline.terminal.Terminal;

/** Lines typed at the terminal, with editing, history and completion. */
final class Keyboard implements AutoCloseable {
    private static final String HISTORY = ".primecube_history";

    private final Terminal terminal;
    private final LineReader reader;
    private final Runnable interrupt;

    /**
     * @param suggestions what can stand for the last word of a line. It is given a way to print above that line.
     * @param interrupt what Ctrl-C does while no line is being typed
     */
    Keyboard(BiFunction<String, Consumer<String>, List<String>> suggestions, Runnable interrupt) throws IOException {
        this.terminal = Terminals.open();
        this.interrupt = interrupt;
        terminal.handle(Terminal.Signal.INT, signal -> interrupt.run());
        this.reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new LineGrammar())
                .completer((unused, line, candidates) ->
                        candidates.addAll(complete(suggestions, line.line().substring(0, line.cursor()))))
                .completionMatcher(new AllMatch())
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
                .variable(LineReader.HISTORY_SIZE, 5000)
                .build();
        historyFile().ifPresent(file -> reader.setVariable(LineReader.HISTORY_FILE, file));
    }

    /** Empty at the end of input. Ctrl-C gives up the line. */
    Optional<String> read(String prompt) {
        try {
            return Optional.of(reader.readLine(prompt.replace("%", "%%")));
        } catch (UserInterruptException e) {
            return Optional.of("");
        } catch (EndOfFileException e) {
            return Optional.empty();
        }
    }

    private List<Candidate> complete(BiFunction<String, Consumer<String>, List<String>> suggestions, String line) {
        Terminal.SignalHandler editing = terminal.handle(Terminal.Signal.INT, signal -> interrupt.run());
        try {
            List<String> texts = suggestions.apply(line, reader::printAbove);
            return IntStream.range(0, texts.size())
                    .mapToObj(index -> candidate(texts.get(index), index))
                    .toList();
        } finally {
            terminal.handle(Terminal.Signal.INT, editing);
        }
    }

    /** They are listed in the order given, which for levels is the model's. */
    private static Candidate candidate(String text, int place) {
        return new Candidate(text, text, null, null, null, null, !text.endsWith(".") && !text.endsWith("("), place);
    }

    /** For its owner's eyes only, since lines name members. Where it cannot be written, history lasts for the session. */
    private static Optional<Path> historyFile() {
        Path file = ScriptFiles.home().resolve(HISTORY);
        try {
            if (!Files.exists(file)) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
        } catch (IOException | UnsupportedOperationException e) {
            return Optional.empty();
        }
        return Optional.of(file).filter(Files::isRegularFile).filter(Files::isWritable);
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }

    /** The suggestions have been matched already, by rules that know of quotes. */
    private static final class AllMatch extends CompletionMatcherImpl {
        @Override
        protected void defaultMatchers(
                Map<LineReader.Option, Boolean> options,
                boolean prefix,
                CompletingParsedLine line,
                boolean caseInsensitive,
                int errors,
                String originalGroupName) {
            exact = line.word()::equals;
            matchers = List.of(all -> all);
        }
    }
}
