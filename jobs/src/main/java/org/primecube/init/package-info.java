/** Internal. Finds a first model for some tables. */
@NullMarked
package org.primecube.init;

import org.jspecify.annotations.NullMarked;
