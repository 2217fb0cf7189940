/**
 * Internal. Binds names and types, and lowers operations to the paper's atomic transformations. Its classes are in the packages
 * below it.
 *
 * <p>May use {@code script}, {@code model}.
 */
@NullMarked
package org.primecube.algebra;

import org.jspecify.annotations.NullMarked;
