package org.primecube.io.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.TestSpark;
import org.primecube.io.WatchedFileSystem;

/** One child process begins several writes, each of which stands still at a point of its own. Then the process is killed. */
@Tag("slow")
class KilledWritesTest {
    /** The write to the folder {@code name} stands still before the first change that matches {@code change}. */
    private record Point(String name, String clause, String change, String survivor) {}

    private static final String PARTITIONED = "out' partition by year";
    private static final List<Point> POINTS = List.of(
            new Point("part", "out.parquet'", "rename .*/_temporary/.*parquet", "old"),
            new Point("file", "out.parquet'", "create .*/vacated-0", "old"),
            new Point("asked", "out'", "create .*/places", "old"),
            new Point("moving-out", "out'", "delete .*/out", "old"),
            new Point("moving-in", "out'", "rename .*/new/_PRIMECUBE", "old"),
            new Point("between", PARTITIONED, "create .*/vacated-1", "old"),
            new Point("all-in", PARTITIONED, "delete .*/places", "old"),
            new Point("clearing", PARTITIONED, "delete .*/old-1/.*", "new"));

    private static final CountDownLatch STANDING = new CountDownLatch(POINTS.size());

    @TempDir
    Path folder;

    @Test
    @Timeout(300)
    void theNextRunFindsAWholeResultAndClearsUp() throws IOException, InterruptedException {
        SparkSession spark = TestSpark.session();
        POINTS.forEach(point -> Writes.write(rows(spark, "'old'"), clause(folder.toString(), point)));
        Process child = child();
        try {
            assertThat(child.inputReader().lines().anyMatch("standing"::equals)).isTrue();
            Writes.write(rows(spark, "'old'"), clause(folder.toString(), POINTS.get(0)));
            assertThat(folder.resolve("part").toFile().list())
                    .as("the folder of a live run")
                    .hasSize(2);
        } finally {
            child.destroyForcibly().waitFor();
        }
        for (Point point : POINTS) {
            String clause = clause(folder.toString(), point);
            String name = point.clause().substring(0, point.clause().indexOf('\''));
            Path out = folder.resolve(point.name()).resolve(name);
            assertThatThrownBy(() -> Writes.write(rows(spark, "string(raise_error('broken'))"), clause))
                    .hasMessageContaining("broken");
            assertWhole(spark, out, point.survivor());
            Writes.write(rows(spark, "'next'"), clause);
            assertWhole(spark, out, "next");
        }
    }

    private static void assertWhole(SparkSession spark, Path out, String run) {
        assertThat(lines(spark.read().parquet(out.toString())))
                .as(out.toString())
                .containsExactlyInAnyOrder(run + "|0", run + "|1", run + "|2");
        assertThat(out.getParent().toFile().list()).hasSize(1);
    }

    private Process child() throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName(), folder.toString()));
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    private static Dataset<Row> rows(SparkSession spark, String run) {
        return spark.range(0, 3, 1, 2).selectExpr(run + " run", "id year");
    }

    private static String clause(String folder, Point point) {
        return "'" + folder + "/" + point.name() + "/" + point.clause();
    }

    public static final class Standing extends WatchedFileSystem {
        public Standing() {
            super(change -> {
                if (POINTS.stream()
                        .anyMatch(
                                point -> change.contains("/" + point.name() + "/") && change.matches(point.change()))) {
                    STANDING.countDown();
                    while (true) {
                        LockSupport.park();
                    }
                }
            });
        }
    }

    public static final class Child {
        private Child() {}

        public static void main(String[] arguments) throws InterruptedException {
            SparkSession spark = TestSpark.session();
            spark.sparkContext().hadoopConfiguration().set("fs.watched.impl", Standing.class.getName());
            for (Point point : POINTS) {
                new Thread(() -> {
                            try {
                                Writes.write(rows(spark, "'new'"), clause("watched://" + arguments[0], point));
                            } finally {
                                // It has missed its point.
                                Runtime.getRuntime().halt(1);
                            }
                        })
                        .start();
            }
            STANDING.await();
            System.out.println("standing");
        }
    }
}
