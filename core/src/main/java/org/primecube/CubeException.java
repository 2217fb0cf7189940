package org.primecube;

import org.jspecify.annotations.Nullable;

/** A fault that the user can mend. The message is the one that the command line prints. */
public abstract sealed class CubeException extends RuntimeException permits DefinitionException, DataException {
    private static final long serialVersionUID = 1;

    CubeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
