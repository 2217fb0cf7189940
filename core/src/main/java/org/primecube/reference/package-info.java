/** Internal. Runs the paper's transformations literally, cell by cell and with real primes, as a check on the planner and on Spark. */
@NullMarked
package org.primecube.reference;

import org.jspecify.annotations.NullMarked;
