package org.primecube.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that starts Spark. */
final class SparkOptions {
    @Option(names = "--master", paramLabel = "URL", order = 2, description = "Spark's master. The default is local[*].")
    private @Nullable String master;

    @Option(names = "--conf", paramLabel = "KEY=VALUE", order = 2, description = "A Spark setting.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--verbose", order = 2, description = "Show Spark's log and stack traces.")
    private boolean verbose;

    /** With the master among them. */
    Map<String, String> settings() {
        Map<String, String> all = new LinkedHashMap<>(settings);
        if (master != null) {
            all.put("spark.master", master);
        }
        return all;
    }

    boolean isVerbose() {
        return verbose;
    }
}
