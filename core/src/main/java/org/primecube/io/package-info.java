/**
 * Internal. What sources and sinks share: locations, names and text.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra.function}.
 */
@NullMarked
package org.primecube.io;

import org.jspecify.annotations.NullMarked;
