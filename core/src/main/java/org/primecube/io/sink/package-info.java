/**
 * Internal. Writes a result to files or to a table.
 *
 * <p>May use {@code io.scan}, {@code io.listing}, {@code io.writer}, {@code io.commit}, and the basics in io and what io may use of
 * other top-level packages.
 */
@NullMarked
package org.primecube.io.sink;

import org.jspecify.annotations.NullMarked;
