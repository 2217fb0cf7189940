/**
 * Internal. What Spark's own expressions cannot do exactly, as it runs in the executors: quotients, checked digits and aggregates
 * with a state.
 *
 * <p>May use what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.exact;

import org.jspecify.annotations.NullMarked;
