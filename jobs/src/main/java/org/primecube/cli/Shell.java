package org.primecube.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import org.primecube.DefinitionException;
import org.primecube.cli.console.Streams;
import org.primecube.cli.console.Terminal;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.engine.Result;
import org.primecube.model.Model;
import org.primecube.shell.Display;
import org.primecube.shell.Navigator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "shell",
        description = "Navigates a cube step by step. Type 'help' there.",
        footer = {"  primecube shell model.yaml --limit 20", "  echo describe | primecube shell model.yaml"})
final class Shell extends ModelCommand {
    @Mixin
    private Presenter presenter = new Presenter();

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    private final List<Failure> failures = new ArrayList<>();

    Shell(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    Options options() {
        return new Options(parameters(), engineOptions.unknownMembers(), streams()::warn, engineOptions.evaluator());
    }

    @Override
    void execute(Model model) throws IOException {
        presenter.checkOptions(streams());
        try (Engine engine = open(model);
                Navigator navigator = new Navigator(engine, model, spark().sparkContext(), new OnStreams())) {
            stopProgress();
            if (streams().screen().isInteractive()) {
                navigator.converse();
            } else {
                follow(navigator);
            }
        }
    }

    /** Nobody may be watching, so the exit status tells of a line that failed. */
    private void follow(Navigator navigator) throws IOException {
        try {
            navigator.follow(new BufferedReader(new InputStreamReader(streams().input(), UTF_8.newDecoder())));
        } catch (CharacterCodingException e) {
            throw new DefinitionException("cannot read standard input: it is not UTF-8 text.", e);
        }
        if (!failures.isEmpty()) {
            throw new Failure.Known(failures.get(0).status(), count(failures.size(), "line") + " of the input failed.");
        }
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private final class OnStreams implements Display {
        @Override
        public void deliver(Result result) throws IOException {
            Report.Delivery delivery = presenter.deliver(result, streams());
            report().add(delivery);
            if (delivery.destination() != null) {
                note("Wrote " + count(delivery.rows(), "row") + " to " + delivery.destination() + ".");
            }
        }

        @Override
        public void print(String lines) throws IOException {
            presenter.print(Terminal.printableLines(lines) + "\n", streams().output());
        }

        @Override
        public void note(String lines) {
            streams().errors().println(Terminal.printableLines(lines));
        }

        @Override
        public void fail(Throwable fault) {
            Failure failure = Failure.of(fault);
            if (failure.message().isEmpty()) {
                // Nobody reads the output any more.
                throw new Failure.Known(failure.status(), "");
            }
            failures.add(failure);
            streams().error(failure.message());
            if (isVerbose()) {
                fault.printStackTrace(streams().errors());
            }
        }

        @Override
        public void busy() {
            if (streams().screen().isInteractive()) {
                presenter.startAfresh();
            }
            startProgress();
        }

        @Override
        public void idle() {
            stopProgress();
        }
    }
}
