/**
 * Internal. Finds the value at a rank among more values than one task can hold.
 *
 * <p>May use {@code spark.kernel.vector}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.quantile;

import org.jspecify.annotations.NullMarked;
