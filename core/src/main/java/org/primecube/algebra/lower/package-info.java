/**
 * Internal. Lowers each step of a script to transformations.
 *
 * <p>May use {@code algebra.type}, {@code algebra.function}, {@code algebra.ir}, {@code algebra.bind}, and what algebra may use of
 * other top-level packages.
 */
@NullMarked
package org.primecube.algebra.lower;

import org.jspecify.annotations.NullMarked;
