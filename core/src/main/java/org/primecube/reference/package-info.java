/**
 * Internal. Runs the paper's transformations literally, cell by cell and with real primes, as a check on the planner and on Spark.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra}, {@code reference.value}, {@code reference.data}.
 */
@NullMarked
package org.primecube.reference;

import org.jspecify.annotations.NullMarked;
