/** A result as one HTML page, with its table and a chart. */
@NullMarked
package org.primecube.report;

import org.jspecify.annotations.NullMarked;
