/**
 * Internal. Types, and the Java forms of their values in each engine.
 *
 * <p>May use what algebra may use of other top-level packages.
 */
@NullMarked
package org.primecube.algebra.type;

import org.jspecify.annotations.NullMarked;
