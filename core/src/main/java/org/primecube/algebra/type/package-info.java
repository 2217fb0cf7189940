/** Types, and the Java forms of their values in each engine. It uses nothing else of the algebra. */
@NullMarked
package org.primecube.algebra.type;

import org.jspecify.annotations.NullMarked;
