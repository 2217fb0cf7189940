package org.primecube.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** A command that times queries on a star: here, as Spark SQL and on DuckDB. It checks that their answers are equal. */
abstract class Race implements Callable<Integer> {
    private static final String LINE = "%-44s %10s %10s %8s %12s %10s%n";

    interface Work {
        void run() throws SQLException;
    }

    @Option(
            names = "--scale",
            paramLabel = "N",
            description = "TPC-H's scale factor. The default is 5: 30 million line items.")
    private double scale = 5;

    @Option(
            names = "--star",
            paramLabel = "DIR",
            description = "Where the star is; it is generated if it is not. The default is target/star-N.")
    private @Nullable Path star;

    @Option(names = "--runs", paramLabel = "N", description = "Timed runs after the warm-up. The default is 3.")
    private int runs = 3;

    @Option(names = "--only", paramLabel = "REGEX", description = "Only the queries whose names have a match.")
    private Pattern only = Pattern.compile("");

    @Option(
            names = "--alone",
            description = "Time only Primecube, and check nothing: for profiling, and for comparing scales.")
    private boolean alone;

    @Override
    public Integer call() throws IOException, SQLException {
        Path folder = star == null
                ? Path.of(
                        "target",
                        "star-" + BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString())
                : star;
        Path scratch = Files.createTempDirectory("primecube-bench");
        try (SparkSession spark = Bench.startSpark()) {
            if (!Files.exists(folder.resolve("lineitem/_SUCCESS"))) {
                new Star(scale).write(spark, folder.toString());
            }
            run(spark, folder.toAbsolutePath(), scratch);
        } finally {
            FileUtils.deleteDirectory(scratch.toFile());
        }
        return ExitCode.OK;
    }

    abstract void run(SparkSession spark, Path folder, Path scratch) throws IOException, SQLException;

    /** Prints the medians of these queries, and their geometric mean. */
    final void report(Contenders contenders, List<Query> queries) throws SQLException {
        System.out.printf(LINE, "median seconds", "Primecube", "Spark SQL", "DuckDB", "SQL / ours", "Duck / ours");
        List<double[]> medians = new ArrayList<>();
        for (Query query : queries) {
            if (only.matcher(query.name()).find()) {
                double[] times = time(contenders, query);
                System.out.printf(
                        LINE,
                        query.name(),
                        text(times[0]),
                        text(times[1]),
                        text(times[2]),
                        text(times[1] / times[0]),
                        text(times[2] / times[0]));
                if (!query.sql().isEmpty()) {
                    medians.add(times);
                }
            }
        }
        double[] means = IntStream.range(0, 3)
                .mapToDouble(contender -> Math.exp(medians.stream()
                        .mapToDouble(times -> Math.log(times[contender]))
                        .average()
                        .orElse(Double.NaN)))
                .toArray();
        System.out.printf(
                LINE,
                "geometric mean",
                text(means[0]),
                text(means[1]),
                text(means[2]),
                text(means[1] / means[0]),
                text(means[2] / means[0]));
    }

    /** The contenders take turns, so that a noisy minute falls on all. Comparing the answers is the warm-up. */
    private double[] time(Contenders contenders, Query query) throws SQLException {
        List<Work> all = List.of(
                () -> contenders.primecube(query), () -> contenders.sparkSql(query), () -> contenders.duckdb(query));
        boolean solo = alone || query.sql().isEmpty();
        if (solo) {
            contenders.primecube(query);
        } else {
            contenders.compare(query);
        }
        double[][] seconds = new double[all.size()][Math.max(1, runs)];
        for (int run = 0; run < seconds[0].length; run++) {
            for (int contender = 0; contender < all.size(); contender++) {
                seconds[contender][run] = solo && contender > 0 ? Double.NaN : seconds(all.get(contender));
            }
        }
        return Arrays.stream(seconds)
                .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[times.length / 2])
                .toArray();
    }

    /** Collecting first keeps one contender's garbage out of the next one's time. */
    static double seconds(Work work) throws SQLException {
        System.gc();
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    private static String text(double number) {
        return Double.isNaN(number) ? "" : String.format(Locale.ROOT, "%.2f", number);
    }
}
