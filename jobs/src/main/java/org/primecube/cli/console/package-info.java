/**
 * Internal. The terminal: tables, streams of rows and the status line.
 *
 * <p>May use {@code io}, {@code shell}.
 */
@NullMarked
package org.primecube.cli.console;

import org.jspecify.annotations.NullMarked;
