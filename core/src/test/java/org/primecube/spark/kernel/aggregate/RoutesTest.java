package org.primecube.spark.kernel.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class RoutesTest {
    private static final TaskLimits LIMITS = new TaskLimits(1 << 20, 2, 1000, 1e6);

    @Test
    void aTaskChoosesOnceForEachTable() {
        Routes routes = new Routes(LIMITS, 1);
        assertThat(routes.isLoose(0, 0, 10, 100, false)).isTrue();
        assertThat(routes.isLoose(0, 0, 900, 100, true)).isTrue();
        assertThat(routes.isLoose(1, 0, 200, 100, false)).isFalse();
        assertThat(routes.isLoose(1, 0, 1, 100, true)).isFalse();
        assertThat(routes.isLoose(2, 0, 200, 100, true)).isTrue();
    }

    @Test
    void aTaskThatRunsAgainKeepsItsFirstChoice() {
        Meter meter = new Meter();
        meter.noteLoose(0, 3);
        Routes routes = new Routes(LIMITS, 1);
        routes.keep(meter.looseTasks());
        Routes sent = SerializationUtils.clone(routes);
        assertThat(sent.isLoose(0, 3, 900_000, 1L << 30, true)).isTrue();
        assertThat(sent.isLoose(0, 4, 1, 1, true)).isFalse();
    }
}
