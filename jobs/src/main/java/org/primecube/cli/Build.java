package org.primecube.cli;

import java.io.IOException;
import org.primecube.engine.Engine;
import org.primecube.model.Model;
import org.primecube.store.Builder;
import picocli.CommandLine.Command;

@Command(
        name = "build",
        description = "Builds or refreshes the model's stored aggregates.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footerHeading = "%nExample:%n",
        footer = "  primecube build model.yaml")
final class Build extends ModelCommand {
    Build(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void execute(Model model) throws IOException {
        Builder.requireStore(model);
        try (Engine engine = open(model)) {
            for (Builder.Built built : engine.build()) {
                streams().output().write(Terminal.printableLines(built.toString()) + "\n");
            }
        }
    }
}
