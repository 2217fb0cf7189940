/**
 * Internal. Finds a member's counterpart in an earlier parent, as for "a year ago". Both engines use it.
 *
 * <p>May use what algebra may use of other top-level packages.
 */
@NullMarked
package org.primecube.algebra.period;

import org.jspecify.annotations.NullMarked;
