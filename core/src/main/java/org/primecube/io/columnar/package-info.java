/**
 * Internal. Reads Parquet, ORC and Arrow.
 *
 * <p>May use {@code io.infer}, {@code io.schema}, {@code io.scan}, and the basics in io and what io may use of other top-level
 * packages.
 */
@NullMarked
package org.primecube.io.columnar;

import org.jspecify.annotations.NullMarked;
