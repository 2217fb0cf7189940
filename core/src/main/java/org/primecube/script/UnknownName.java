package org.primecube.script;

import java.util.Arrays;

/** Marks the fault of a name that is not among those of its kind. */
public final class UnknownName extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String kind;

    UnknownName(String kind) {
        super(kind, null, false, false);
        this.kind = kind;
    }

    /** Whether a fault is that of a name which no data could supply. Only columns are named by the data. */
    public static boolean isTypo(Throwable fault) {
        return Arrays.stream(fault.getSuppressed())
                .anyMatch(mark -> mark instanceof UnknownName name && !name.kind.startsWith("column"));
    }
}
