/**
 * Internal. A result as one HTML page, with its table and a chart.
 *
 * <p>May use {@code script}, {@code model}, {@code algebra}, {@code io}.
 */
@NullMarked
package org.primecube.report;

import org.jspecify.annotations.NullMarked;
