/**
 * Internal. The mergeable states of aggregates, whose bytes the store keeps.
 *
 * <p>May use {@code algebra.type}, and what algebra may use of other top-level packages.
 */
@NullMarked
package org.primecube.algebra.state;

import org.jspecify.annotations.NullMarked;
