package org.primecube.reference.data;

import org.primecube.model.Source;

/** Where the interpreter gets its sources. */
public interface Tables {
    /** The rows of a source, or any {@code most} of them where it has more. */
    Table read(Source source, int most);
}
