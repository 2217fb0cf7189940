package org.primecube.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that may need Spark, which starts when it is first asked for. */
abstract class SparkCommand implements Callable<Integer> {
    @Mixin
    private SparkOptions sparkOptions = new SparkOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Streams streams;
    private final SparkHost host;
    private @Nullable SparkSession spark;

    SparkCommand(Streams streams, SparkHost host) {
        this.streams = streams;
        this.host = host;
    }

    /** Does the command's work. To fail is to throw, and the exception decides the exit status. */
    abstract void execute() throws IOException;

    @Override
    public final Integer call() throws IOException {
        SparkLog.configure(sparkOptions);
        execute();
        streams.output().flush();
        return ExitCode.OK;
    }

    final Streams streams() {
        return streams;
    }

    /** Hadoop's settings, for what is read before Spark starts. */
    final Supplier<Configuration> hadoop() {
        return () -> SparkHost.hadoopConfiguration(sparkOptions);
    }

    final SparkSession spark() {
        if (spark == null) {
            spark = host.session(sparkOptions, streams::warn);
        }
        return spark;
    }
}
