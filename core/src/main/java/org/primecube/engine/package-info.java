/**
 * Internal. Takes a script the whole way, from its syntax to its results, for the Java API and the command line.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra}, {@code reference}, {@code plan}, {@code io}, {@code report},
 * {@code spark}, {@code store}.
 */
@NullMarked
package org.primecube.engine;

import org.jspecify.annotations.NullMarked;
