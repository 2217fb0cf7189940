package org.primecube.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.util.QueryExecutionListener;

/**
 * The process behind {@link Comet}, whose arguments are a workload and its folder. A request is a line: a query's name, a tab, and the
 * folder for its results if they are to be kept. The reply is the seconds, after an empty one that says that the session has started.
 */
public final class CometSession {
    static final String SEPARATOR = "\t";
    static final String REPLY = "reply: ";

    private static final Map<String, String> SETTINGS = Map.of(
            "spark.plugins", "org.apache.spark.CometPlugin",
            "spark.shuffle.manager", "org.apache.spark.sql.comet.execution.shuffle.CometShuffleManager",
            "spark.memory.offHeap.enabled", "true",
            "spark.memory.offHeap.size", "4g");

    /** The start of a line of a printed plan, up to the operator's name. */
    private static final String LINE = "(?m)^[ :+*()\\d-]*";

    private static final Pattern NATIVE = Pattern.compile(LINE + "Comet");
    private static final Pattern LEFT_TO_SPARK =
            Pattern.compile(LINE + "((?!Comet)\\w*(?:Scan|Aggregate|Join|Window))\\b");

    private CometSession() {}

    public static void main(String[] arguments) throws IOException, TimeoutException {
        Tables tables = new Tables(Workload.valueOf(arguments[0]), Path.of(arguments[1]));
        try (SparkSession spark = Bench.startSpark(SETTINGS)) {
            serve(spark, tables);
        } catch (RuntimeException | LinkageError e) {
            // Comet's threads could keep a failed process alive, and the benchmark waiting.
            e.printStackTrace(System.err);
            System.exit(1);
        }
        System.exit(0);
    }

    private static void serve(SparkSession spark, Tables tables) throws IOException, TimeoutException {
        SparkSql sql = new SparkSql(spark, tables);
        Plans plans = new Plans(spark);
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        System.out.println(REPLY);
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            String[] parts = request.split(SEPARATOR, 2);
            Query query = tables.workload().queries().stream()
                    .filter(candidate -> candidate.name().equals(parts[0]))
                    .findFirst()
                    .orElseThrow();
            boolean kept = !parts[1].isEmpty();
            double seconds = kept ? sql.keep(query, Path.of(parts[1])) : sql.time(query);
            String plan = plans.take();
            if (!NATIVE.matcher(plan).find()) {
                throw new IllegalStateException(query.name() + ": Comet took no part in the plan.\n" + plan);
            }
            List<String> left = LEFT_TO_SPARK
                    .matcher(plan)
                    .results()
                    .map(match -> match.group(1))
                    .distinct()
                    .toList();
            if (kept && !left.isEmpty()) {
                System.err.println(
                        "note: " + query.name() + ": Comet leaves " + String.join(", ", left) + " to Spark.");
            }
            System.out.println(REPLY + seconds);
        }
    }

    /** The plans that a session has run. */
    private static final class Plans implements QueryExecutionListener {
        private final SparkSession spark;
        private final Queue<QueryExecution> executions = new ConcurrentLinkedQueue<>();

        Plans(SparkSession spark) {
            this.spark = spark;
            spark.listenerManager().register(this);
        }

        /** Those since the last call, as text, without the first drafts of adaptive execution. */
        String take() throws TimeoutException {
            spark.sparkContext().listenerBus().waitUntilEmpty();
            StringBuilder text = new StringBuilder();
            for (QueryExecution run = executions.poll(); run != null; run = executions.poll()) {
                text.append(run.executedPlan().toString().split("== Initial Plan ==", 2)[0])
                        .append('\n');
            }
            return text.toString();
        }

        @Override
        public void onSuccess(String action, QueryExecution execution, long nanoseconds) {
            executions.add(execution);
        }

        @Override
        public void onFailure(String action, QueryExecution execution, Exception failure) {}
    }
}
