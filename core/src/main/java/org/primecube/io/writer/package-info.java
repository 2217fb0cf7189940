/**
 * Internal. Encodes the rows of one output file.
 *
 * <p>May use the basics in io and what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.writer;

import org.jspecify.annotations.NullMarked;
