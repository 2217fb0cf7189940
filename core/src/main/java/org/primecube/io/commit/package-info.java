/**
 * Internal. Replaces an output so that a reader finds the old one or the new one.
 *
 * <p>May use the basics in io and what io may use of other top-level packages.
 */
@NullMarked
package org.primecube.io.commit;

import org.jspecify.annotations.NullMarked;
