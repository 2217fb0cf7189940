/** Internal. The command line. */
@NullMarked
package org.primecube.cli;

import org.jspecify.annotations.NullMarked;
