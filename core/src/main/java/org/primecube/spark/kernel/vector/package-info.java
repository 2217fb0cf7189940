/**
 * Internal. Columns of longs, their dictionaries and their hash tables.
 *
 * <p>May use what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel.vector;

import org.jspecify.annotations.NullMarked;
