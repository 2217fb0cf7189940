package org.primecube.engine;

import java.util.function.Supplier;
import org.primecube.CubeException;

/** Unwraps a fault that a task has found, which reaches the driver inside Spark's exceptions. */
final class Faults {
    private Faults() {}

    static void unwrapped(Runnable action) {
        unwrapped(() -> {
            action.run();
            return true;
        });
    }

    static <T> T unwrapped(Supplier<T> action) {
        try {
            return action.get();
        } catch (Exception e) {
            // Spark throws checked exceptions that it does not declare.
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof CubeException fault) {
                    throw fault;
                }
            }
            throw e;
        }
    }
}
