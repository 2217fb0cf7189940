/**
 * Internal. A plan's terms as the columns of a Dataset.
 *
 * <p>May use {@code spark.exact}, {@code spark.kernel}, {@code spark.source}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.frame;

import org.jspecify.annotations.NullMarked;
