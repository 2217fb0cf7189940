/** Internal. Binds names and types, and lowers operations to the paper's atomic transformations. */
@NullMarked
package org.primecube.algebra;

import org.jspecify.annotations.NullMarked;
