package org.primecube.engine;

import java.util.Map;
import java.util.function.Consumer;

/** How scripts are run. */
public record Options(
        Map<String, String> parameters, UnknownMembers unknownMembers, Consumer<String> warnings, Evaluator evaluator) {
    /** What computes the results. Both give the same answers. */
    public enum Evaluator {
        SPARK,
        /** Runs the transformations one by one in exact arithmetic, on small cubes. */
        REFERENCE
    }

    /** What a value that no member has gets. */
    public enum UnknownMembers {
        ERROR,
        WARN
    }
}
