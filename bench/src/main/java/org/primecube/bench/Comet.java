package org.primecube.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Spark SQL with the Comet accelerator. A process has only one Spark context, so this drives a {@link CometSession} in another. */
final class Comet implements Contender, AutoCloseable {
    /** The system property in which {@code bin/bench} names Comet's jars. */
    private static final String JARS = "primecube.bench.comet";

    private final Process process;
    private final PrintWriter requests;
    private final BufferedReader replies;

    Comet(Tables tables) throws IOException {
        process = new ProcessBuilder(command(tables))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        requests = new PrintWriter(process.outputWriter(UTF_8), true);
        replies = process.inputReader(UTF_8);
        // The session must have started before anything is timed.
        reply();
    }

    /** The same Java with the same options, but for agents, which would compete for one port or file. */
    private static List<String> command(Tables tables) {
        String jars = System.getProperty(JARS);
        if (jars == null) {
            throw new IllegalStateException("Comet's jars are not named. Use bin/bench, or set -D" + JARS + ".");
        }
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> !option.startsWith("-agent") && !option.startsWith("-javaagent"))
                .forEach(command::add);
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path") + File.pathSeparator + jars,
                CometSession.class.getName(),
                tables.workload().name(),
                tables.folder().toString()));
        return command;
    }

    @Override
    public String name() {
        return "Comet";
    }

    @Override
    public double time(Query query) {
        return ask(query, "");
    }

    @Override
    public double check(Query query, Answers answers) {
        return answers.check(name(), folder -> ask(query, folder.toString()));
    }

    private double ask(Query query, String folder) {
        requests.println(query.name() + CometSession.SEPARATOR + folder);
        return Double.parseDouble(reply());
    }

    /** Native code may write to standard output too, and its lines are passed on. */
    private String reply() {
        try {
            for (String line = replies.readLine(); line != null; line = replies.readLine()) {
                if (line.startsWith(CometSession.REPLY)) {
                    return line.substring(CometSession.REPLY.length());
                }
                System.err.println(line);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        throw new IllegalStateException("Comet's process has ended. Its own messages are above.");
    }

    /** The session ends with its input, so it does not outlive a killed benchmark either. */
    @Override
    public void close() {
        requests.close();
        process.onExit().join();
    }
}
