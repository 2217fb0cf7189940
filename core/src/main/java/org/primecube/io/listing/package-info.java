/**
 * Internal. Lists a source's files, and tells a plain folder from a table's or a streaming sink's.
 *
 * <p>May use {@code io.scan}, and the basics in io and what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.listing;

import org.jspecify.annotations.NullMarked;
