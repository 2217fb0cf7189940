/**
 * Internal. Looks at a scan's facts for the sake of a warning.
 *
 * <p>May use {@code spark.kernel.vector}, {@code spark.kernel.expression}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.probe;

import org.jspecify.annotations.NullMarked;
