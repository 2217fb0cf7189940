/**
 * Internal. Text to a syntax tree with positions.
 *
 * <p>May use no other package.
 */
@NullMarked
package org.primecube.script;

import org.jspecify.annotations.NullMarked;
