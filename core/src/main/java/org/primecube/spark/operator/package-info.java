/**
 * Internal. Runs the steps after a scan: ranks, windows, fills, totals and pivots.
 *
 * <p>May use {@code spark.kernel}, {@code spark.source}, {@code spark.frame}, {@code spark.dimension}, and what spark may use of
 * other top-level packages.
 */
@NullMarked
package org.primecube.spark.operator;

import org.jspecify.annotations.NullMarked;
