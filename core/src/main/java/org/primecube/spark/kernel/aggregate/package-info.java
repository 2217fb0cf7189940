/**
 * Internal. Groups batches, shuffles the groups and merges them.
 *
 * <p>May use {@code spark.exact}, {@code spark.kernel.vector}, {@code spark.kernel.expression}, {@code spark.kernel.scan},
 * {@code spark.kernel.probe}, {@code spark.kernel.quantile}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.aggregate;

import org.jspecify.annotations.NullMarked;
