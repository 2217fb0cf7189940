/**
 * Internal. Evaluates expressions a batch at a time.
 *
 * <p>May use {@code spark.kernel.vector}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.expression;

import org.jspecify.annotations.NullMarked;
