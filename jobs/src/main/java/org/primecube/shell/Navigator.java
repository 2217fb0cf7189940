package org.primecube.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.SparkContext;
import org.primecube.algebra.ir.Literals;
import org.primecube.algebra.lower.Outline;
import org.primecube.engine.Engine;
import org.primecube.model.Dimension;
import org.primecube.model.Model;

/** The shell's loop: reads a line, runs it, and outlives its failure. */
public final class Navigator implements AutoCloseable {
    private final Session session;
    private final Suggestions suggestions;
    private final Cancellation cancellation;
    private final Display display;

    public Navigator(Engine engine, Model model, SparkContext context, Display display) {
        this.session = new Session(engine, Trail.start(model), display);
        this.suggestions = new Suggestions(engine.browser());
        this.cancellation = new Cancellation(context);
        this.display = display;
    }

    /** Takes lines from the terminal. */
    public void converse() throws IOException {
        try (Keyboard keyboard = new Keyboard(this::suggest, cancellation::request)) {
            attempt("Opening " + session.trail().origin(), () -> display.note(greeting(session.outline())));
            while (!session.hasEnded()) {
                Optional<String> line = keyboard.read(prompt());
                if (line.isEmpty()) {
                    return;
                }
                enter(line.get());
            }
        }
    }

    /** Takes lines from a pipe or a file, with no prompt. */
    public void follow(BufferedReader input) throws IOException {
        String pending = "";
        while (!session.hasEnded()) {
            String line = input.readLine();
            if (line == null) {
                enter(pending);
                return;
            }
            Typed next = Typed.of(line);
            if (!next.isEmpty() && !next.has(0, "|", ";") && !Typed.of(pending).isUnfinished()) {
                enter(pending);
                pending = "";
            }
            pending += line + "\n";
            if (!mayGoOn(Typed.of(pending))) {
                enter(pending);
                pending = "";
            }
        }
    }

    /** In a script, an assignment's steps may follow on lines of their own. It shows nothing, so it can wait for them. */
    private static boolean mayGoOn(Typed text) {
        List<Typed> statements = text.split(";");
        return text.isUnfinished() || Trail.isAssignment(statements.get(statements.size() - 1));
    }

    private String greeting(Outline outline) {
        String example = outline.dimensions().stream()
                .findFirst()
                .map(Dimension::bottom)
                .map(bottom -> bottom.parents().stream()
                        .max(Comparator.comparingInt(level -> level.andAbove().size()))
                        .orElse(bottom))
                .map(Literals::print)
                .orElse("all");
        return "The current cube is " + session.trail().origin() + ". Try: by " + example
                + "\nTab completes. 'describe' lists levels and measures, and 'help' the steps.";
    }

    /** The cube that the path starts from, and how many steps it has. */
    private String prompt() {
        int steps = session.trail().pipeline().size() - 1;
        return session.trail().origin().replaceAll("\\p{Cc}", " ") + (steps == 0 ? "" : "+" + steps) + "> ";
    }

    private void enter(String line) throws IOException {
        if (!Typed.of(line).isEmpty()) {
            attempt(line.strip(), () -> session.enter(line));
        }
    }

    private interface Work {
        void run() throws IOException;
    }

    /** Spark throws checked exceptions that it does not declare. */
    private void attempt(String description, Work work) throws IOException {
        cancellation.begin(description);
        display.busy();
        try {
            work.run();
        } catch (Exception | StackOverflowError | OutOfMemoryError fault) {
            if (cancellation.isRequested()) {
                display.note("\nCancelled.");
            } else {
                display.fail(fault);
            }
        } finally {
            cancellation.end();
            display.idle();
        }
    }

    private List<String> suggest(String line, Consumer<String> notices) {
        cancellation.begin("Completing " + line);
        try {
            return suggestions.after(session.trail(), line, notices);
        } catch (Exception fault) {
            notices.accept(
                    cancellation.isRequested() ? "Cancelled." : "The data cannot be read. Run the line to see why.");
            return List.of();
        } finally {
            cancellation.end();
        }
    }

    @Override
    public void close() {
        cancellation.close();
    }
}
