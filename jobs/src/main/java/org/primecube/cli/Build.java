package org.primecube.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.primecube.cli.console.Streams;
import org.primecube.cli.console.Terminal;
import org.primecube.engine.Engine;
import org.primecube.model.Model;
import org.primecube.store.Builder;
import picocli.CommandLine.Command;

@Command(
        name = "build",
        description = "Builds or refreshes the model's stored aggregates.",
        footer = "  primecube build model.yaml")
final class Build extends ModelCommand {
    Build(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void execute(Model model) throws IOException {
        Builder.requireStore(model);
        try (Engine engine = open(model)) {
            long start = System.nanoTime();
            List<Builder.Built> all = engine.build();
            Duration time = Duration.ofNanos(System.nanoTime() - start);
            stopProgress();
            for (Builder.Built built : all) {
                report().add(new Report.Delivery(
                        "build " + built.cube() + "." + built.aggregate(), "store", built.rowsWritten(), time));
                streams().output().write(Terminal.printableLines(built.toString()) + "\n");
            }
        }
    }
}
