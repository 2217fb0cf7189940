/** Internal. Dimensions as lattices, cubes and measures, and the reader of the model file. */
@NullMarked
package org.primecube.model;

import org.jspecify.annotations.NullMarked;
