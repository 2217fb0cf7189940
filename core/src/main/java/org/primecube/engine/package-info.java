/** Internal. Takes a script the whole way, from its syntax to its results, for the Java API and the command line. */
@NullMarked
package org.primecube.engine;

import org.jspecify.annotations.NullMarked;
