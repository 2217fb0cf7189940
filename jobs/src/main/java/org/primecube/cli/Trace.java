package org.primecube.cli;

import java.io.IOException;
import java.util.List;
import org.primecube.DefinitionException;
import org.primecube.cli.console.Streams;
import org.primecube.cli.console.Terminal;
import org.primecube.engine.Options.Evaluator;
import org.primecube.engine.Result;
import org.primecube.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "trace",
        description =
                "Shows each transformation's value in each cell of a small cube. It always uses the reference engine.",
        footer = "  primecube trace model.yaml -e 'Sales | by Location.Country' --limit 4")
final class Trace extends ScriptCommand {
    @Option(
            names = "--limit",
            paramLabel = "LINES",
            description = "The most lines for one transformation. The default is " + Result.TRACE_LINES + ".")
    private int limit = Result.TRACE_LINES;

    Trace(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    Evaluator evaluator() {
        return Evaluator.REFERENCE;
    }

    @Override
    void execute(Model model) throws IOException {
        if (limit < 1) {
            throw new DefinitionException("--limit must be at least 1.");
        }
        super.execute(model);
    }

    @Override
    void handle(List<Result> results, Streams streams) throws IOException {
        String gap = "";
        for (Result result : results) {
            streams.output()
                    .write(gap + Terminal.printableLines(result.trace(limit).stripTrailing()) + "\n");
            streams.output().flush();
            gap = "\n";
        }
    }
}
