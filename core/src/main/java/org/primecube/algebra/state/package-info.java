/** The mergeable states of aggregates, whose bytes the store keeps. It may use {@code algebra.type}. */
@NullMarked
package org.primecube.algebra.state;

import org.jspecify.annotations.NullMarked;
