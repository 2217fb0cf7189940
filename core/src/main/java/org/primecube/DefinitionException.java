package org.primecube;

/** A fault in the arguments, the model or the script: a missing file or column and an unknown member too. */
public final class DefinitionException extends CubeException {
    private static final long serialVersionUID = 1;

    public DefinitionException(String message) {
        super(message, null);
    }

    public DefinitionException(String message, Throwable cause) {
        super(message, cause);
    }
}
