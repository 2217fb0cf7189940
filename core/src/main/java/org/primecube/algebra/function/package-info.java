/**
 * Internal. Operators, and the registry of scalar and aggregate functions.
 *
 * <p>May use {@code algebra.type}, {@code algebra.state}, and what algebra may use of other top-level packages.
 */
@NullMarked
package org.primecube.algebra.function;

import org.jspecify.annotations.NullMarked;
