/** Internal. The shell, in which a cube is navigated step by step. */
@NullMarked
package org.primecube.shell;

import org.jspecify.annotations.NullMarked;
