package org.primecube.shell;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.primecube.DefinitionException;
import org.primecube.algebra.lower.Outline;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.script.Name;
import org.primecube.script.Parser;

/** The current cube, and what typed statements and commands do to it. One that fails changes nothing. */
final class Session {
    /** What errors call the typed text. Their line numbers are those of the script that {@code save} would write. */
    static final String FILE = "<shell>";

    private final Engine engine;
    private final Display display;
    private final ScriptFiles files = new ScriptFiles();
    private final Deque<Trail> earlier = new ArrayDeque<>();
    private Trail trail;
    private boolean ended;

    Session(Engine engine, Trail start, Display display) {
        this.engine = engine;
        this.trail = start;
        this.display = display;
    }

    Trail trail() {
        return trail;
    }

    boolean hasEnded() {
        return ended;
    }

    Outline outline() {
        return engine.browser().outline(Parser.script(FILE, trail.open().script()));
    }

    /** Runs the statements of a line in turn, up to the first that fails. */
    void enter(String line) throws IOException {
        for (Typed statement : Typed.of(line).split(";")) {
            if (statement.isEmpty() || ended) {
                continue;
            }
            if (isCommand(statement)) {
                command(statement);
            } else {
                run(trail.script(statement));
                moveTo(trail.after(statement));
            }
        }
    }

    private static boolean isCommand(Typed statement) {
        Word first = statement.get(0);
        return (first.is("exit", "?") || Vocabulary.commands().stream().anyMatch(first::is))
                && !statement.has(1, "=", "|");
    }

    private void command(Typed statement) throws IOException {
        String command = Name.fold(statement.get(0).text());
        if (command.equals("save")) {
            display.note(files.save(fileName(statement), trail.script() + ";\n"));
            return;
        }
        if (statement.size() > 1 && !command.equals("help")) {
            throw new DefinitionException("'" + command + "' takes nothing after it.");
        }
        switch (command) {
            case "describe" -> display.print(Description.of(trail, outline()));
            case "show" -> run(trail.script());
            case "undo" -> undo();
            case "quit", "exit" -> ended = true;
            default -> display.print(Vocabulary.help());
        }
    }

    private static String fileName(Typed statement) {
        Typed name = statement.from(1);
        if (name.size() == 1 && !name.get(0).text().isBlank()) {
            return name.get(0).text();
        }
        if (name.isEmpty() || !name.text().matches("[^\\s'\"`]+")) {
            throw new DefinitionException("save takes one file name, in quotes if it has spaces: save 'path.cube'");
        }
        return name.text();
    }

    private void run(String script) throws IOException {
        for (Result result : engine.prepare(Parser.script(FILE, script))) {
            display.deliver(result);
        }
    }

    private void moveTo(Trail next) {
        if (!next.equals(trail)) {
            earlier.push(trail);
            trail = next;
        }
    }

    /** It computes nothing, so that going back several steps is quick. */
    private void undo() {
        if (earlier.isEmpty()) {
            throw new DefinitionException("there is nothing to undo.");
        }
        trail = earlier.pop();
        display.note("Back at " + trail.script());
    }
}
