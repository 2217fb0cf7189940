/**
 * Internal. Runs a plan's scans, on the kernel or as Spark's aggregations.
 *
 * <p>May use {@code spark.exact}, {@code spark.kernel}, {@code spark.source}, {@code spark.frame}, {@code spark.dimension},
 * {@code spark.check}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.scan;

import org.jspecify.annotations.NullMarked;
