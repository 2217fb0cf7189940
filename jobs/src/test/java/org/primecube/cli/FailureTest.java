package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.DataException;

class FailureTest {
    @Test
    void findsTheFaultThatATaskThrew() {
        Throwable wrapped =
                new SparkException("Job aborted", new SparkException("Task", new DataException("overflow")));
        assertThat(Failure.of(wrapped)).isEqualTo(new Failure(3, "overflow"));
    }

    /** Texts in the form of Spark's, for an executor of a standalone cluster, of YARN and of Kubernetes, and for a broadcast. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ExecutorLostFailure (executor 3 exited caused by one of the running tasks) Reason: Command exited with code 52|spark.executor.memory=",
                "Lost task 0.3 in stage 1.0 (TID 4) (node executor 1): java.lang.OutOfMemoryError: Java heap space|spark.executor.memory=",
                "Lost task 0.0 in stage 1.0 (TID 4) (node executor driver): java.lang.OutOfMemoryError: Java heap space|-Xmx",
                "(executor 2 exited) Container from a bad node. Exit status: 52. Diagnostics|spark.executor.memory=",
                "(executor 2 exited) Container killed by YARN for exceeding physical memory limits.|memoryOverhead",
                "The executor with id 2 exited with exit code 137. termination reason: OOMKilled|memoryOverhead",
                "Not enough memory to build and broadcast the table to all worker nodes.|autoBroadcastJoinThreshold",
                "Exception java.lang.OutOfMemoryError: Metaspace|-XX:MaxMetaspaceSize"
            })
    void namesTheSettingThatGivesMoreMemory(String text, String setting) {
        assertThat(Failure.of(new SparkException(text)).message())
                .startsWith("out of memory")
                .contains(setting);
    }

    @Test
    void takesNoValueOfTheDataForALackOfMemory() {
        assertThat(Failure.of(new DataException("'OutOfMemoryError' is no number"))
                        .status())
                .isEqualTo(3);
    }

    @Test
    void leavesOutTheStackTraceInSparksMessage() {
        Failure failure = Failure.of(new SparkException("Job aborted\n\tat Task.run", new IOException("disk full")));
        assertThat(failure).isEqualTo(new Failure(1, "Job aborted\n  disk full\nAdd --verbose for the details."));
    }
}
