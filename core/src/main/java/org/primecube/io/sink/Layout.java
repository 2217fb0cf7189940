package org.primecube.io.sink;

import java.io.Serializable;
import java.util.List;

/**
 * How a result lies in its files.
 *
 * @param partitions the columns whose values name the folders, outermost first
 */
record Layout(Format format, List<String> partitions) implements Serializable {
    boolean isPartitioned() {
        return !partitions.isEmpty();
    }
}
