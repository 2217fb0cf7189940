/**
 * Internal. The paper's terms: cells, values, labels and atomic transformations.
 *
 * <p>May use {@code algebra.type}, {@code algebra.function}, and what algebra may use of other top-level packages.
 */
@NullMarked
package org.primecube.algebra.ir;

import org.jspecify.annotations.NullMarked;
