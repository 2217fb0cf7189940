package org.primecube.cli;

import java.io.IOException;
import java.util.List;
import org.primecube.cli.console.Streams;
import org.primecube.cli.console.Terminal;
import org.primecube.engine.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "explain",
        description = "Shows each result's operations, their atomic transformations, and the passes over the data.",
        footer = {
            "  primecube explain model.yaml -e 'Sales | by Location.Country'",
            "  primecube explain model.yaml monthly.cube --spark"
        })
final class Explain extends ScriptCommand {
    @Option(names = "--spark", description = "Add Spark's plan.")
    private boolean withSparkPlan;

    Explain(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void handle(List<Result> results, Streams streams) throws IOException {
        String gap = "";
        for (Result result : results) {
            String text = result.explain().stripTrailing();
            if (withSparkPlan) {
                text += "\n\n" + result.sparkPlan().stripTrailing();
            }
            streams.output().write(gap + Terminal.printableLines(text) + "\n");
            streams.output().flush();
            gap = "\n";
        }
    }
}
