package org.primecube.spark.kernel.expression;

import org.primecube.spark.kernel.vector.Vector;

/** Reads the columns of some files, a few thousand rows at a time. */
public interface Columns {
    /** Moves to the next rows, and says how many they are: 0 at the end. */
    int next();

    /** Fills a vector with an input's values in the first {@code count} of {@code rows}, which ascend. */
    void read(VectorExpression.Input input, int[] rows, int count, Vector into);

    /** As {@link #read}, but gives a wide decimal's unscaled values in 128 bits, and not their codes: see {@link Vector#highs}. */
    void readWide(VectorExpression.Input input, int[] rows, int count, Vector into);
}
