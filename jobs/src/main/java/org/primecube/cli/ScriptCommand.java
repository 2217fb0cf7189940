package org.primecube.cli;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.cli.console.Streams;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.engine.Options.Evaluator;
import org.primecube.engine.Result;
import org.primecube.model.Model;
import org.primecube.script.Script;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on a model and a script. Both are read before Spark starts, so that a slip is reported at once. */
abstract class ScriptCommand extends ModelCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "SCRIPT",
            description = "The script: a path or Hadoop URI, or - for standard input.")
    private @Nullable String scriptFile;

    @Option(names = "-e", paramLabel = "TEXT", description = "The script itself, in place of SCRIPT.")
    private @Nullable String scriptText;

    @Mixin
    private EngineOptions engineOptions = new EngineOptions();

    ScriptCommand(Streams streams, SparkHost host) {
        super(streams, host);
    }

    /** Does the command's work on the results of a script that has been checked. */
    abstract void handle(List<Result> results, Streams streams) throws IOException;

    Evaluator evaluator() {
        return engineOptions.evaluator();
    }

    @Override
    final Options options() {
        return new Options(parameters(), engineOptions.unknownMembers(), streams()::warn, evaluator());
    }

    @Override
    void execute(Model model) throws IOException {
        Script script = readScript();
        try (Engine engine = open(model)) {
            handle(engine.prepare(script), streams());
        }
    }

    private Script readScript() throws IOException {
        if (scriptText != null && scriptFile == null) {
            return script(scriptText);
        }
        if (scriptText != null || scriptFile == null) {
            throw new DefinitionException("give one script after the model: a file, -e TEXT, or - for standard input.");
        }
        return scriptIn(scriptFile);
    }
}
