/**
 * Internal. Reads CSV, JSON and xlsx.
 *
 * <p>May use {@code io.infer}, {@code io.schema}, {@code io.scan}, and the basics in io and what io may use of other top-level
 * packages.
 */
@NullMarked
package org.primecube.io.text;

import org.jspecify.annotations.NullMarked;
