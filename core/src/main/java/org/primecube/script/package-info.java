/** Internal. Text to a syntax tree with positions. */
@NullMarked
package org.primecube.script;

import org.jspecify.annotations.NullMarked;
