/** Internal. Removes the primes, and chooses the passes over the data. */
@NullMarked
package org.primecube.plan;

import org.jspecify.annotations.NullMarked;
