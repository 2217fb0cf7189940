package org.primecube;

/** A fault in the data: an unsound dimension, an unreadable value, an overflow. */
public final class DataException extends CubeException {
    private static final long serialVersionUID = 1;

    public DataException(String message) {
        super(message, null);
    }

    public DataException(String message, Throwable cause) {
        super(message, cause);
    }
}
