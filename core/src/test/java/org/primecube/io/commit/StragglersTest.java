package org.primecube.io.commit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.TestSpark;
import org.primecube.io.sink.Writes;

class StragglersTest {
    private static final CountDownLatch BEGUN = new CountDownLatch(1);
    private static final CountDownLatch ENDED = new CountDownLatch(1);

    /** The first task fails, and the second yields its row only well after it has been told to stop. */
    private static long straggle(long id) throws InterruptedException {
        if (id == 0) {
            BEGUN.await();
            throw new IllegalStateException("broken");
        }
        TaskContext task = TaskContext.get();
        task.addTaskCompletionListener((TaskCompletionListener) ended -> ENDED.countDown());
        BEGUN.countDown();
        while (!task.isInterrupted()) {
            pause(5);
        }
        pause(500);
        return id;
    }

    /** Unlike a sleep, it goes on through an interrupt. */
    private static void pause(long millis) {
        CompletableFuture.runAsync(() -> {}, CompletableFuture.delayedExecutor(millis, MILLISECONDS))
                .join();
    }

    @Test
    void aTaskThatOutlivesAFailedWriteLeavesNothing(@TempDir Path folder) throws InterruptedException {
        UDF1<Long, Long> straggle = StragglersTest::straggle;
        Dataset<Row> rows = TestSpark.session()
                .range(0, 2, 1, 2)
                .select(udf(straggle, DataTypes.LongType).apply(col("id")).as("id"));
        assertThatThrownBy(() -> Writes.write(rows, "'" + folder + "/out' as csv"))
                .hasStackTraceContaining("broken");
        assertThat(ENDED.await(60, SECONDS)).isTrue();
        assertThat(folder).isEmptyDirectory();
    }
}
