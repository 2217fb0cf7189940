package org.primecube.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.primecube.CubeException;
import org.primecube.DataException;

/** What an exception means to the user. The message is empty where there is nothing to say. */
record Failure(int status, String message) {
    private static final int OTHER = 1;
    private static final int DEFINITION = 2;
    private static final int DATA = 3;

    static Failure of(Throwable fault) {
        // Spark wraps what a task throws, often more than once. The limit is for a chain that runs in a circle.
        List<Throwable> chain = Stream.iterate(fault, Objects::nonNull, Throwable::getCause)
                .limit(50)
                .toList();
        for (Throwable cause : chain) {
            if (cause instanceof CubeException) {
                return new Failure(
                        cause instanceof DataException ? DATA : DEFINITION, String.valueOf(cause.getMessage()));
            }
            if (cause instanceof OutOfMemoryError) {
                return new Failure(
                        OTHER,
                        "out of memory. Give Java more: PRIMECUBE_JAVA_OPTIONS=-Xmx8g, or spark-submit's"
                                + " --driver-memory and --executor-memory.");
            }
        }
        if (fault instanceof IOException && "Broken pipe".equals(fault.getMessage())) {
            // The reader, such as `head`, has all that it wants.
            return new Failure(OTHER, "");
        }
        if (fault instanceof UncheckedIOException) {
            return new Failure(OTHER, firstLine(fault));
        }
        String root = firstLine(chain.get(chain.size() - 1));
        String outer = firstLine(fault);
        return new Failure(
                OTHER, (outer.contains(root) ? outer : outer + "\n  " + root) + "\nAdd --verbose for the details.");
    }

    /** Spark puts a task's stack trace into the message. */
    private static String firstLine(Throwable fault) {
        return Objects.requireNonNullElse(fault.getMessage(), "")
                .lines()
                .filter(line -> !line.isBlank())
                .findFirst()
                .orElse(fault.getClass().getName());
    }
}
