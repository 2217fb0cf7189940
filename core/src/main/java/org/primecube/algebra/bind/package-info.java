/**
 * Internal. Resolves the names in expressions and model measures, and checks their types.
 *
 * <p>May use {@code algebra.type}, {@code algebra.function}, {@code algebra.ir}, and what algebra may use of other top-level
 * packages.
 */
@NullMarked
package org.primecube.algebra.bind;

import org.jspecify.annotations.NullMarked;
