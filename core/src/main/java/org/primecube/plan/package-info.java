/**
 * Internal. The planner's entry points. It removes the primes, and chooses the passes over the data.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra}, {@code plan.ir}, {@code plan.rule}.
 */
@NullMarked
package org.primecube.plan;

import org.jspecify.annotations.NullMarked;
