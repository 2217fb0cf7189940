package org.primecube.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.primecube.cli.console.Streams;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.engine.Options.Evaluator;
import org.primecube.engine.Options.UnknownMembers;
import org.primecube.io.Texts;
import org.primecube.model.Model;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;
import org.primecube.script.Script;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on a model, which is read before Spark starts, so that a slip is reported at once. */
abstract class ModelCommand extends SparkCommand {
    private static final String STANDARD_INPUT = "<stdin>";

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file: a path or Hadoop URI.")
    private String modelFile = "";

    @Option(names = "--param", paramLabel = "NAME=VALUE", description = "A value for $NAME.")
    private Map<String, String> parameters = new LinkedHashMap<>();

    ModelCommand(Streams streams, SparkHost host) {
        super(streams, host);
    }

    /** Spark has not started yet: {@link #open} and {@link #spark} start it. */
    abstract void execute(Model model) throws IOException;

    @Override
    final void execute() throws IOException {
        String file = SubmittedFiles.locate(modelFile);
        execute(ModelReader.read(modelFile, Texts.read(file, hadoop()), Texts.locator(file, hadoop()), parameters));
    }

    @Override
    final String description() {
        return super.description() + " " + modelFile;
    }

    /** The script that was given with {@code -e}. */
    static Script script(String text) {
        return Parser.script("<script>", text);
    }

    /** The script in a file, which may have come with spark-submit, or on standard input. */
    final Script scriptIn(String file) throws IOException {
        return file.equals("-")
                ? Parser.script(
                        STANDARD_INPUT, Texts.read(STANDARD_INPUT, streams().input()))
                : Parser.script(file, Texts.read(SubmittedFiles.locate(file), hadoop()));
    }

    final Map<String, String> parameters() {
        return parameters;
    }

    Options options() {
        return new Options(parameters, UnknownMembers.ERROR, streams()::warn, Evaluator.SPARK);
    }

    /** The caller closes it. */
    final Engine open(Model model) {
        return new Engine(spark(), model, Map.of(), options());
    }
}
