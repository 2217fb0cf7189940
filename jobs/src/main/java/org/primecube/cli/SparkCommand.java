package org.primecube.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.cli.console.Progress;
import org.primecube.cli.console.Streams;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that may need Spark, which starts when it is first asked for. From then on its work is watched. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
abstract class SparkCommand implements Callable<Integer> {
    private static final String REPORT = "--report";

    @Option(
            names = REPORT,
            order = 1,
            paramLabel = "FILE",
            description = "Write a JSON summary for a scheduler, also on failure.")
    private @Nullable String reportFile;

    @Mixin
    private SparkOptions sparkOptions = new SparkOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 9,
            description = "Show this help.")
    boolean help;

    private final Streams streams;
    private final SparkHost host;
    private final Report report;
    private volatile @Nullable RunningStages stages;
    private @Nullable SparkSession spark;
    private @Nullable Progress progress;

    SparkCommand(Streams streams, SparkHost host) {
        this.streams = streams;
        this.host = host;
        this.report = new Report(name(), streams.warnings());
    }

    /** Does the command's work. To fail is to throw, and the exception decides the exit status. */
    abstract void execute() throws IOException;

    /** What Spark's jobs are described as, unless they serve one statement. */
    String description() {
        return "primecube " + name();
    }

    @Override
    public final Integer call() throws IOException {
        SparkLog.configure(sparkOptions);
        if (reportFile != null && reportFile.contains("://")) {
            // The jars may bring the report's file system.
            host.loadJars(sparkOptions);
        }
        ReportFile file = reportFile == null ? null : new ReportFile(reportFile, hadoop());
        ExitGuard guard = new ExitGuard(streams, failure -> reportFailure(file, failure));
        boolean begun = false;
        try (guard) {
            if (file != null && !file.isStream()) {
                // A run that is killed must not leave the last run's success behind.
                file.write(report.running());
            }
            begun = true;
            host.loadJars(sparkOptions);
            execute();
            streams.output().flush();
        } catch (Throwable fault) {
            if (begun) {
                reportFailure(file, Failure.of(fault));
            }
            throw fault;
        } finally {
            stopWatching();
        }
        if (file != null) {
            file.write(report.ended(Failure.NONE));
        }
        return ExitCode.OK;
    }

    /** Reports that the arguments were refused. They may not have been read as far as the report's name. */
    final void reportUsage(List<String> arguments, String message) throws IOException {
        for (int index = 0; index < arguments.size(); index++) {
            String argument = arguments.get(index);
            String next = index + 1 < arguments.size() ? arguments.get(index + 1) : "-";
            if (argument.startsWith(REPORT + "=") || (argument.equals(REPORT) && !next.startsWith("-"))) {
                SparkLog.configure(sparkOptions);
                String name = argument.equals(REPORT) ? next : argument.substring(REPORT.length() + 1);
                reportFailure(new ReportFile(name, hadoop()), new Failure(ExitCode.USAGE, message));
                return;
            }
        }
    }

    /** A report that cannot be written does not hide the failure. */
    private void reportFailure(@Nullable ReportFile file, Failure failure) throws IOException {
        if (file == null) {
            return;
        }
        try {
            file.write(report.ended(failure));
        } catch (DefinitionException e) {
            streams.warn(String.valueOf(e.getMessage()));
        }
    }

    final Streams streams() {
        return streams;
    }

    final Report report() {
        return report;
    }

    /** Hadoop's settings, for what is read before Spark starts. */
    final Supplier<Configuration> hadoop() {
        return () -> SparkHost.hadoopConfiguration(sparkOptions);
    }

    final SparkSession spark() {
        if (spark == null) {
            startProgress();
            SparkSession started = host.session(sparkOptions, streams::warn);
            RunningStages listener = new RunningStages();
            started.sparkContext().addSparkListener(listener);
            started.sparkContext().setJobDescription(description());
            if (reportFile != null) {
                report.watch(started.sparkContext());
            }
            stages = listener;
            spark = started;
        }
        return spark;
    }

    final void startProgress() {
        stopProgress();
        if (!sparkOptions.isVerbose()) {
            progress = Progress.start(streams.screen(), () -> {
                RunningStages running = stages;
                return running == null ? "starting Spark" : running.summary();
            });
        }
    }

    final void stopProgress() {
        if (progress != null) {
            progress.close();
            progress = null;
        }
    }

    final boolean isVerbose() {
        return sparkOptions.isVerbose();
    }

    private void stopWatching() {
        stopProgress();
        if (spark != null && stages != null) {
            spark.sparkContext().removeSparkListener(stages);
        }
    }

    private String name() {
        return getClass().getAnnotation(Command.class).name();
    }
}
