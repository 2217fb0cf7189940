/**
 * Internal. A model's opened sources, and how their types map to the algebra's.
 *
 * <p>May use {@code spark.kernel}, and what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.source;

import org.jspecify.annotations.NullMarked;
