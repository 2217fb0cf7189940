package org.primecube.cli;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;

/** Silences Spark's log unless it is asked for. A failure still reaches the user, as an exception. */
final class SparkLog {
    private static final String PROPERTY = "log4j2.configurationFile";

    private SparkLog() {}

    /** To be called before any class of Spark or Hadoop that logs is used. */
    static void configure(SparkOptions options) {
        if (System.getProperty(PROPERTY) != null || System.getProperty("log4j.configurationFile") != null) {
            return;
        }
        String name = options.isVerbose() ? "verbose-log.properties" : "quiet-log.properties";
        String file = requireNonNull(SparkLog.class.getResource(name)).toString();
        if (!SparkHost.isSubmitted()) {
            // Log4j is slow to start, and a run that ends at a syntax error never needs it.
            System.setProperty(PROPERTY, file);
        } else if (!options.isVerbose()) {
            // Spark sets its log up anew on first use after spark-submit, which would undo ours. So that comes first.
            new SparkConf().initializeLogIfNecessary(/* isInterpreter= */ false, /* silent= */ true);
            Configurator.reconfigure(URI.create(file));
        }
    }
}
