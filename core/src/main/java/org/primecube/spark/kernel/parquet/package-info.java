/**
 * Internal. Decodes Parquet's pages into vectors.
 *
 * <p>May use {@code spark.kernel.vector}, {@code spark.kernel.expression}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.parquet;

import org.jspecify.annotations.NullMarked;
