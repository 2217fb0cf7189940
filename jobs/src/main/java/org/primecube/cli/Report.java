package org.primecube.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/** What a command has done, as JSON for a scheduler. */
final class Report {
    /** The first field, by which an earlier report is known. */
    static final String MARK = "primecube_report";

    /** A result that is complete. It was shown where it has no destination. */
    record Delivery(String statement, @Nullable String destination, long rows, Duration time) {}

    private final String command;
    private final List<String> warnings;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private final long startedNanos = System.nanoTime();
    private final List<Delivery> deliveries = new CopyOnWriteArrayList<>();
    private final SourceReads reads = new SourceReads();
    private @Nullable SparkContext context;
    private Duration startUp = Duration.ZERO;

    /** @param warnings read when the report is made */
    Report(String command, List<String> warnings) {
        this.command = command;
        this.warnings = warnings;
    }

    /** Counts what is read from now on, until {@link #ended}. */
    void watch(SparkContext spark) {
        context = spark;
        startUp = elapsed();
        spark.addSparkListener(reads);
    }

    void add(Delivery delivery) {
        deliveries.add(delivery);
    }

    String running() throws IOException {
        return json("running", null);
    }

    /** The failure's status is 0 where there was none. */
    String ended(Failure failure) throws IOException {
        if (context != null && !context.isStopped()) {
            try {
                context.listenerBus().waitUntilEmpty();
            } catch (TimeoutException e) {
                warnings.add("Spark had not told of all its tasks, so the counts of what was read may be too low.");
            }
            context.removeSparkListener(reads);
        }
        return json(failure.status() == 0 ? "succeeded" : "failed", failure);
    }

    private String json(String status, @Nullable Failure end) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField(MARK, 1);
            json.writeStringField("command", command);
            json.writeStringField("status", status);
            json.writeObjectField("exit_status", end == null ? null : end.status());
            json.writeStringField("error", end == null || end.status() == 0 ? null : end.message());
            json.writeStringField("application_id", context == null ? null : context.applicationId());
            json.writeStringField("started", started.toString());
            json.writeNumberField("seconds", seconds(elapsed()));
            json.writeNumberField("start_up_seconds", seconds(startUp));
            writeCounts(json);
            writeDeliveries(json);
            json.writeArrayFieldStart("warnings");
            for (String warning : warnings) {
                json.writeString(warning);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        return text + "\n";
    }

    private void writeCounts(JsonGenerator json) throws IOException {
        SourceReads.Totals totals = reads.totals();
        json.writeNumberField("scans", totals.scans());
        json.writeNumberField("rows_read", totals.rows());
        json.writeNumberField("bytes_read", totals.bytes());
        json.writeNumberField(
                "rows_written",
                deliveries.stream()
                        .filter(delivery -> delivery.destination() != null)
                        .mapToLong(Delivery::rows)
                        .sum());
    }

    private void writeDeliveries(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("results");
        for (Delivery delivery : deliveries) {
            json.writeStartObject();
            json.writeStringField("statement", delivery.statement());
            json.writeStringField("destination", delivery.destination());
            json.writeNumberField("rows", delivery.rows());
            json.writeNumberField("seconds", seconds(delivery.time()));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startedNanos);
    }

    private static BigDecimal seconds(Duration time) {
        return BigDecimal.valueOf(time.toMillis(), 3);
    }
}
