package org.primecube.spark.kernel.probe;

import java.io.Serializable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.VectorExpression;

/** Looks at the facts of a pass for the sake of a warning, and changes nothing. */
public interface Probe extends Serializable {
    /** Whether the probe must see the facts before this condition drops some. Otherwise it runs after, since fewer facts cost less. */
    boolean precedes(VectorExpression condition);

    void observe(Batch batch);
}
