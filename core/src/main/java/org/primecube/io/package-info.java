/** Internal. Sources and sinks. */
@NullMarked
package org.primecube.io;

import org.jspecify.annotations.NullMarked;
