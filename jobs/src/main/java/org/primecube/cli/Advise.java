package org.primecube.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.algebra.ir.Literals;
import org.primecube.cli.console.Streams;
import org.primecube.cli.console.Terminal;
import org.primecube.engine.Engine;
import org.primecube.model.Level;
import org.primecube.model.Model;
import org.primecube.script.Name;
import org.primecube.script.Script;
import org.primecube.store.Advisor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "advise",
        description = "Prints the aggregates that would serve these scripts best, with their estimated sizes.",
        footer = "  primecube advise model.yaml nightly.cube weekly.cube --budget 1000000")
final class Advise extends ModelCommand {
    @Parameters(
            index = "1..*",
            paramLabel = "SCRIPT",
            description = "A script: a path or Hadoop URI, or - for standard input.")
    private List<String> files = new ArrayList<>();

    @Option(names = "-e", paramLabel = "TEXT", description = "A script itself.")
    private List<String> texts = new ArrayList<>();

    @Option(
            names = "--budget",
            paramLabel = "ROWS",
            description = "The most rows to store. The default is a tenth of the facts, and at least 100000.")
    private @Nullable Long budget;

    Advise(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void execute(Model model) throws IOException {
        if (budget != null && budget < 1) {
            throw new DefinitionException("--budget must be at least 1.");
        }
        List<Script> scripts = scripts();
        try (Engine engine = open(model)) {
            List<Advisor.Advice> advice =
                    engine.advise(scripts, budget == null ? OptionalLong.empty() : OptionalLong.of(budget));
            StringBuilder yaml = new StringBuilder(advice.isEmpty() ? "cubes: {}\n" : "cubes:\n");
            advice.forEach(cube -> yaml.append(yaml(cube)));
            streams().output().write(Terminal.printableLines(yaml.toString()) + "\n");
        }
    }

    private List<Script> scripts() throws IOException {
        List<Script> scripts = new ArrayList<>();
        for (String file : files) {
            scripts.add(scriptIn(file));
        }
        texts.forEach(text -> scripts.add(script(text)));
        if (scripts.isEmpty()) {
            throw new DefinitionException("give scripts after the model: files, -e TEXT, or - for standard input.");
        }
        return scripts;
    }

    private static String yaml(Advisor.Advice advice) {
        StringBuilder text =
                new StringBuilder("  " + scalar(advice.cube().name()) + ":  # " + advice.facts() + " facts\n");
        text.append(
                advice.choices().isEmpty()
                        ? "    aggregates: {}  # none would save rows within the budget\n"
                        : "    aggregates:\n");
        Set<String> names = new HashSet<>();
        for (Advisor.Choice choice : advice.choices()) {
            String wanted = choice.levels().isEmpty()
                    ? "total"
                    : Name.fold(choice.levels().stream().map(Level::name).collect(joining("_", "by_", "")));
            String name = wanted;
            for (int copy = 2; !names.add(name); copy++) {
                name = wanted + "_" + copy;
            }
            text.append("      ")
                    .append(scalar(name))
                    .append(choice.levels().stream()
                            .map(level -> scalar(Literals.print(level)))
                            .collect(joining(", ", ": [", "]")))
                    .append("  # about " + choice.rows() + (choice.rows() == 1 ? " row" : " rows") + "; serves "
                            + choice.serves() + " of " + advice.scans()
                            + (advice.scans() == 1 ? " scan\n" : " scans\n"));
        }
        return text.toString();
    }

    private static String scalar(String text) {
        return text.matches("[A-Za-z][A-Za-z0-9_.]*") && !text.matches("(?i)null|true|false")
                ? text
                : "'" + text.replace("'", "''") + "'";
    }
}
