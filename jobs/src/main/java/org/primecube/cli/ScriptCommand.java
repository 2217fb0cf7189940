package org.primecube.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.engine.Options.Evaluator;
import org.primecube.engine.Options.UnknownMembers;
import org.primecube.engine.Result;
import org.primecube.io.Texts;
import org.primecube.model.Model;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;
import org.primecube.script.Script;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on a model and a script. Both are read before Spark starts, so that a slip is reported at once. */
abstract class ScriptCommand implements Callable<Integer> {
    private static final String STANDARD_INPUT = "<stdin>";

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file: a path or Hadoop URI.")
    private String modelFile = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "SCRIPT",
            description = "The script: a path or Hadoop URI, or - for standard input.")
    private @Nullable String scriptFile;

    @Option(names = "-e", paramLabel = "TEXT", description = "The script itself, in place of SCRIPT.")
    private @Nullable String scriptText;

    @Option(names = "--param", paramLabel = "NAME=VALUE", description = "A value for $NAME.")
    private Map<String, String> parameters = new LinkedHashMap<>();

    @Option(
            names = "--unknown-members",
            paramLabel = "error|warn",
            description = "What a value that no member has gets. The default is error.")
    private UnknownMembers unknownMembers = UnknownMembers.ERROR;

    @Option(
            names = "--engine",
            paramLabel = "spark|reference",
            description =
                    "What computes the results. The default is spark; reference runs the transformations one by one, on small cubes.")
    private Evaluator evaluator = Evaluator.SPARK;

    @Mixin
    private SparkOptions sparkOptions = new SparkOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Streams streams;
    private final SparkHost host;

    ScriptCommand(Streams streams, SparkHost host) {
        this.streams = streams;
        this.host = host;
    }

    /** Does the command's work on the results of a script that has been checked. */
    abstract void handle(List<Result> results, Streams streams) throws IOException;

    Evaluator evaluator() {
        return evaluator;
    }

    @Override
    public Integer call() throws IOException {
        SparkLog.configure(sparkOptions);
        Supplier<Configuration> hadoop = () -> SparkHost.hadoopConfiguration(sparkOptions);
        Script script = readScript(hadoop);
        Model model = ModelReader.read(
                modelFile, Texts.read(modelFile, hadoop), Texts.locator(modelFile, hadoop), parameters);
        Options options = new Options(parameters, unknownMembers, streams::warn, evaluator());
        try (Engine engine = new Engine(host.session(sparkOptions, streams::warn), model, Map.of(), options)) {
            handle(engine.prepare(script), streams);
        }
        return ExitCode.OK;
    }

    private Script readScript(Supplier<Configuration> hadoop) throws IOException {
        if (scriptText != null && scriptFile == null) {
            return Parser.script("<script>", scriptText);
        }
        if (scriptText != null || scriptFile == null) {
            throw new DefinitionException("give one script after the model: a file, -e TEXT, or - for standard input.");
        }
        return scriptFile.equals("-")
                ? Parser.script(STANDARD_INPUT, Texts.read(STANDARD_INPUT, streams.input()))
                : Parser.script(scriptFile, Texts.read(scriptFile, hadoop));
    }
}
