/**
 * Internal. Checks dimensions and keys, and warns of what matches no member.
 *
 * <p>May use {@code spark.kernel}, {@code spark.source}, {@code spark.frame}, {@code spark.dimension}, and what spark may use of
 * other top-level packages.
 */
@NullMarked
package org.primecube.spark.check;

import org.jspecify.annotations.NullMarked;
