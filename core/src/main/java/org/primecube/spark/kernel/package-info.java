/**
 * Internal. The aggregation kernel, in the packages below it. Every value is a long: a member its number, a decimal its unscaled
 * digits, text its place in a dictionary. A task turns batches of facts into groups, and only those are shuffled.
 *
 * <p>May use what spark may use of other top-level packages.
 */
@NullMarked
package org.primecube.spark.kernel;

import org.jspecify.annotations.NullMarked;
