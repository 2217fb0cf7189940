package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.primecube.DataException;

class FailureTest {
    @Test
    void findsTheFaultThatATaskThrew() {
        Throwable wrapped =
                new SparkException("Job aborted", new SparkException("Task", new DataException("overflow")));
        assertThat(Failure.of(wrapped)).isEqualTo(new Failure(3, "overflow"));
    }

    @Test
    void leavesOutTheStackTraceInSparksMessage() {
        Failure failure = Failure.of(new SparkException("Job aborted\n\tat Task.run", new IOException("disk full")));
        assertThat(failure).isEqualTo(new Failure(1, "Job aborted\n  disk full\nAdd --verbose for the details."));
    }
}
