package org.primecube.engine;

import java.util.Map;
import java.util.function.Consumer;

/** How scripts are run. */
public record Options(Map<String, String> parameters, UnknownMembers unknownMembers, Consumer<String> warnings) {
    /** What a value that no member has gets. */
    public enum UnknownMembers {
        ERROR,
        WARN
    }
}
