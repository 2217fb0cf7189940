/**
 * Internal. Plans as trees of operators over terms, and their printer.
 *
 * <p>May use what plan may use of other top-level packages.
 */
@NullMarked
package org.primecube.plan.ir;

import org.jspecify.annotations.NullMarked;
