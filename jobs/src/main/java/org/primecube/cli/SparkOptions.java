package org.primecube.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that starts Spark. */
final class SparkOptions {
    @Option(names = "--master", paramLabel = "URL", order = 2, description = "Spark's master. The default is local[*].")
    private @Nullable String master;

    @Option(names = "--conf", paramLabel = "KEY=VALUE", order = 2, description = "A Spark setting.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--packages",
            paramLabel = "COORDINATES",
            order = 2,
            description = "Connectors and JDBC drivers from Maven, as group:artifact:version, with commas between.")
    private List<String> packages = new ArrayList<>();

    @Option(
            names = "--jars",
            paramLabel = "FILES",
            order = 2,
            description = "The same as jar files, with commas between.")
    private List<String> jars = new ArrayList<>();

    @Option(
            names = "--repositories",
            paramLabel = "URLS",
            order = 2,
            description = "Further Maven repositories for --packages.")
    private List<String> repositories = new ArrayList<>();

    @Option(names = "--verbose", order = 2, description = "Show Spark's log and stack traces.")
    private boolean verbose;

    /** With those that the other options stand for. */
    Map<String, String> settings() {
        Map<String, String> all = new LinkedHashMap<>(settings);
        if (master != null) {
            all.put("spark.master", master);
        }
        Map.of(UserJars.PACKAGES, packages, UserJars.JARS, jars, UserJars.REPOSITORIES, repositories)
                .forEach((key, values) ->
                        values.forEach(value -> all.merge(key, value, (first, next) -> first + "," + next)));
        return all;
    }

    boolean isVerbose() {
        return verbose;
    }
}
