/**
 * Internal. Finds the types of columns of text from their values.
 *
 * <p>May use the basics in io and what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.infer;

import org.jspecify.annotations.NullMarked;
