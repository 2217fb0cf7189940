package org.primecube.io.scan;

import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.Locations;

/** Marks a fault that only says that a sample of a source's files will not do. Opening all the files mends it, or tells what is wrong. */
public final class SampleMismatch extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private SampleMismatch(@Nullable Throwable cause) {
        super(null, cause, false, false);
    }

    /** The fault for a file, folder or cube that the sample says too little of. */
    public static DataException of(Object subject, @Nullable Throwable cause) {
        return new DataException(
                "the sampled files do not stand for '" + Locations.display(subject)
                        + "'. All the source's files must be opened.",
                new SampleMismatch(cause));
    }
}
