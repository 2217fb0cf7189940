/**
 * Internal. A source's files, their partitions, and the splits that tasks read.
 *
 * <p>May use {@code io.infer}, {@code io.schema}, and the basics in io and what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.scan;

import org.jspecify.annotations.NullMarked;
