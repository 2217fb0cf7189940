package org.primecube.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;

class StreamingTest {
    @Test
    void csvOnATerminalHasNoControlCodes() throws IOException {
        StringWriter output = new StringWriter();
        Streaming.csvForTerminal(
                List.of("\u009b", "sales"),
                List.of(RowFactory.create("\u001b[2J\r", -1)).iterator(),
                output);
        assertThat(output).hasToString("\\u009b,sales\n\"\\u001b[2J\\r\",-1\n");
    }
}
