package org.primecube.cli;

import org.primecube.engine.Options.Evaluator;
import org.primecube.engine.Options.UnknownMembers;
import picocli.CommandLine.Option;

/** The options of every command that runs statements. */
final class EngineOptions {
    @Option(
            names = "--unknown-members",
            order = 0,
            paramLabel = "error|warn",
            description = "What a value that no member has gets. The default is error.")
    private UnknownMembers unknownMembers = UnknownMembers.ERROR;

    @Option(
            names = "--engine",
            order = 0,
            paramLabel = "spark|reference",
            description =
                    "What computes the results. The default is spark; reference runs the transformations one by one, on small cubes.")
    private Evaluator evaluator = Evaluator.SPARK;

    UnknownMembers unknownMembers() {
        return unknownMembers;
    }

    Evaluator evaluator() {
        return evaluator;
    }
}
