package org.primecube.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.primecube.CubeException;
import org.primecube.DataException;
import org.primecube.script.Secrets;

/** What an exception means to the user. The message is empty where there is nothing to say. */
record Failure(int status, String message) {
    private static final int OTHER = 1;
    private static final int DEFINITION = 2;
    private static final int DATA = 3;

    static final Failure NONE = new Failure(0, "");

    /** A failure whose meaning has been worked out already. */
    static final class Known extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final int status;

        Known(int status, String message) {
            super(message);
            this.status = status;
        }
    }

    static Failure of(Throwable fault) {
        if (fault instanceof Known known) {
            return new Failure(known.status, String.valueOf(known.getMessage()));
        }
        // Spark wraps what a task throws, often more than once. The limit is for a chain that runs in a circle.
        List<Throwable> chain = Stream.iterate(fault, Objects::nonNull, Throwable::getCause)
                .limit(50)
                .toList();
        Optional<String> memory = OutOfMemory.explain(chain);
        if (memory.isPresent()) {
            return new Failure(OTHER, memory.get());
        }
        for (Throwable cause : chain) {
            if (cause instanceof CubeException) {
                return new Failure(
                        cause instanceof DataException ? DATA : DEFINITION, String.valueOf(cause.getMessage()));
            }
        }
        if (chain.stream().anyMatch(StackOverflowError.class::isInstance)) {
            return new Failure(
                    OTHER,
                    "a thread's stack is full. Give Java a larger one, such as "
                            + (SparkHost.isSubmitted()
                                    ? "-Xss16m in --driver-java-options and spark.executor.extraJavaOptions."
                                    : "PRIMECUBE_JAVA_OPTIONS=-Xss16m."));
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

    /** Why a file could not be written. Java's own message is often no more than its name. */
    static String reason(Exception fault) {
        if (fault instanceof AccessDeniedException) {
            return "permission is denied.";
        }
        if (fault instanceof NoSuchFileException) {
            return "there is no such folder.";
        }
        return fault instanceof FileSystemException local && local.getReason() != null
                ? local.getReason().toLowerCase(Locale.ROOT) + "."
                : firstLine(fault);
    }

    /** Spark puts a task's stack trace into the message, and a database's driver its URL. */
    private static String firstLine(Throwable fault) {
        return Secrets.hide(Objects.requireNonNullElse(fault.getMessage(), ""))
                .lines()
                .filter(line -> !line.isBlank())
                .findFirst()
                .orElse(fault.getClass().getName());
    }
}
