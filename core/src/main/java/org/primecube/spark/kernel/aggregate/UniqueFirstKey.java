package org.primecube.spark.kernel.aggregate;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Demands that no two groups have one first key, unless that is null. Each merge of a table checks it on the way, where a table is too large to
 * be merged once more for the check. The table must be partitioned by that key alone.
 */
public interface UniqueFirstKey extends Serializable {
    /** The error for two groups, given the values of their keys. */
    RuntimeException fault(List<@Nullable Object> first, List<@Nullable Object> second);
}
