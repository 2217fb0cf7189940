/**
 * Internal. Opens a source: files, a lake table, a catalog's table or a database's.
 *
 * <p>May use {@code io.schema}, {@code io.scan}, {@code io.listing}, {@code io.text}, {@code io.columnar}, and the basics in io and
 * what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.source;

import org.jspecify.annotations.NullMarked;
