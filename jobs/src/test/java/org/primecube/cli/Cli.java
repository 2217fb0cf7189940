package org.primecube.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.primecube.cli.console.Streams;

/** The command line inside the test's process, on one Spark for a test class. */
public final class Cli implements AfterAllCallback {
    public record Outcome(int status, String output, String errors) {
        public static Outcome success(String output) {
            return new Outcome(0, output, "");
        }
    }

    private final SparkHost host = new SparkHost();

    public Outcome execute(String... arguments) {
        return executeOn("", arguments);
    }

    public Outcome executeOn(String input, String... arguments) {
        return executeIn(host, input, arguments);
    }

    static Outcome executeIn(SparkHost host, String input, String... arguments) {
        StringWriter output = new StringWriter();
        StringWriter errors = new StringWriter();
        Streams streams = new Streams(new ByteArrayInputStream(input.getBytes(UTF_8)), output, new PrintWriter(errors));
        return new Outcome(Main.execute(streams, host, arguments), output.toString(), errors.toString());
    }

    public SparkSession spark() {
        SparkLog.configure(new SparkOptions());
        return host.session(new SparkOptions(), warning -> {});
    }

    @Override
    public void afterAll(ExtensionContext context) {
        host.close();
    }
}
