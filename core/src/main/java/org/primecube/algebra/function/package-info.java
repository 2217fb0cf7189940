/** Operators, and the registry of scalar and aggregate functions. It may use {@code algebra.type} and {@code algebra.state}. */
@NullMarked
package org.primecube.algebra.function;

import org.jspecify.annotations.NullMarked;
