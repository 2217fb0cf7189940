/**
 * Internal. The reference engine's exact values: prime sums, faults and their arithmetic.
 *
 * <p>May use what reference may use of other top-level packages.
 */
@NullMarked
package org.primecube.reference.value;

import org.jspecify.annotations.NullMarked;
