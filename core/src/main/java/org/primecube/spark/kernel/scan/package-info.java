/**
 * Internal. Feeds the kernel batches, from files or from Spark's readers.
 *
 * <p>May use {@code spark.kernel.vector}, {@code spark.kernel.expression}, {@code spark.kernel.parquet}, and what spark may use of
 * other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.scan;

import org.jspecify.annotations.NullMarked;
