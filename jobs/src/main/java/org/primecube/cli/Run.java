package org.primecube.cli;

import java.io.IOException;
import java.util.List;
import org.primecube.cli.console.Streams;
import org.primecube.engine.Result;
import org.primecube.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        description = "Runs a script.",
        footer = {
            "  primecube run model.yaml -e 'Sales | by Location.Country'",
            "  primecube run model.yaml monthly.cube --format csv > monthly.csv",
            "  primecube run model.yaml night.cube --param day=2014-01-05 --report run.json"
        })
final class Run extends ScriptCommand {
    @Mixin
    private Presenter presenter = new Presenter();

    Run(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void execute(Model model) throws IOException {
        presenter.checkOptions(streams());
        super.execute(model);
    }

    @Override
    void handle(List<Result> results, Streams streams) throws IOException {
        for (Result result : results) {
            report().add(presenter.deliver(result, streams));
        }
    }
}
